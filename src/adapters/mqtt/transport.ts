/** The byte stream below MQTT: TCP or WebSocket, with TLS or without, in both directions. */
import { addAbortListener, once } from 'node:events';
import { createServer } from 'node:http';
import { isIP, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { type ConnectionOptions, connect as connectTls, type SecureContext, TLSSocket } from 'node:tls';
import { createWebSocketStream, WebSocket, WebSocketServer } from 'ws';
import { MAX_PACKET_BYTES } from '../../protocols/mqtt/frames.js';
import { CONTENT } from '../../protocols/tls/registry.js';
import { type Address, dial, formatAddress, type Listener, listen } from '../tcp.js';
import type { Endpoint } from './endpoint.js';

const SUBPROTOCOL = 'mqtt';

export interface Carrier {
  stream: Duplex;
  /** Such as `TLSv1.3`. Absent without TLS. */
  tlsVersion: string | undefined;
}

const versionOf = (socket: Socket): string | undefined =>
  socket instanceof TLSSocket ? (socket.getProtocol() ?? '') : undefined;

function streamOf(webSocket: WebSocket): Duplex {
  const stream = createWebSocketStream(webSocket);
  webSocket.on('close', () => stream.end());
  return stream;
}

/** `AbortSignal.any` would leave a reference on the signal of the run for every connection. */
function eitherOf(...sources: AbortSignal[]): { signal: AbortSignal; release: () => void } {
  const either = new AbortController();
  const listeners = sources.map((source) =>
    addAbortListener(source, () => {
      either.abort(source.reason);
    }),
  );
  return {
    signal: either.signal,
    release() {
      for (const listener of listeners) {
        listener[Symbol.dispose]();
      }
    },
  };
}

async function secure(
  socket: Socket,
  { host }: Address,
  options: ConnectionOptions,
  signal: AbortSignal,
): Promise<Socket> {
  const secured = connectTls({ socket, host, ...(isIP(host) === 0 && { servername: host }), ...options });
  await once(
    secured.on('error', () => undefined),
    'secureConnect',
    { signal },
  );
  return secured;
}

/** One deadline covers all of it. A redirect is not followed. */
export async function dialEndpoint(
  endpoint: Endpoint,
  options: ConnectionOptions,
  timeoutMs: number,
  stop: AbortSignal,
): Promise<Carrier> {
  const { address, isSecure, isWebSocket, path } = endpoint;
  const deadline = AbortSignal.timeout(Math.ceil(timeoutMs));
  const plain = (await dial(address, timeoutMs, stop)).setNoDelay().on('error', () => undefined);
  const { signal, release } = eitherOf(stop, deadline);
  try {
    const socket = isSecure ? await secure(plain, address, options, signal) : plain;
    if (!isWebSocket) {
      return { stream: socket, tlsVersion: versionOf(socket) };
    }
    const webSocket = new WebSocket(`ws://${formatAddress(address)}${path}`, SUBPROTOCOL, {
      createConnection: () => socket,
      maxPayload: MAX_PACKET_BYTES,
      perMessageDeflate: false,
    });
    await once(
      webSocket.on('error', () => undefined),
      'open',
      { signal },
    );
    return { stream: streamOf(webSocket), tlsVersion: versionOf(socket) };
  } catch (error) {
    plain.destroy();
    throw deadline.aborted ? new Error(`no answer within ${timeoutMs / 1000} s`) : error;
  } finally {
    release();
  }
}

/** How one connection is received. */
export interface Reception {
  /** Without it, TLS is refused. */
  context: SecureContext | undefined;
  /** Whether a peer that does not begin with TLS is served. */
  takesPlaintext: boolean;
  onCarrier(carrier: Carrier): void;
  /** However far the connection has come. */
  onClose?(): void;
}

export function serveEndpoint(
  { address, isWebSocket }: Endpoint,
  receive: () => Reception,
): Promise<Listener> {
  const receptions = new WeakMap<Socket, Reception>();
  const server = createServer((_request, response) => response.destroy());
  new WebSocketServer({ server, maxPayload: MAX_PACKET_BYTES }).on('connection', (webSocket, { socket }) => {
    receptions.get(socket)?.onCarrier({ stream: streamOf(webSocket), tlsVersion: versionOf(socket) });
  });
  const take = (socket: Socket, reception: Reception): void => {
    receptions.set(socket, reception);
    if (isWebSocket) {
      server.emit('connection', socket);
    } else {
      reception.onCarrier({ stream: socket, tlsVersion: versionOf(socket) });
    }
    socket.resume();
  };
  return listen(address, (socket) => {
    const reception = receive();
    socket
      .setNoDelay()
      .on('end', () => socket.end())
      .on('close', () => reception.onClose?.());
    socket.once('data', (first: Buffer) => {
      const isTls = first[0] === CONTENT.handshake;
      socket.pause().unshift(first);
      if (isTls && reception.context) {
        const secured = new TLSSocket(socket, { isServer: true, secureContext: reception.context });
        secured.on('error', () => secured.destroy()).on('end', () => secured.end());
        secured.once('secure', () => {
          take(secured, reception);
        });
      } else if (!isTls && reception.takesPlaintext) {
        take(socket, reception);
      } else {
        socket.destroy();
      }
    });
  });
}
