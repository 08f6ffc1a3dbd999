/** Gets a TCP connection with the device: by dialling it, or by having it dial. */

import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { ControlError } from '../../adapters/control/channel.js';
import { runCommand } from '../../adapters/run-command.js';
import { type Address, dial, formatAddress, type Listener, listen } from '../../adapters/tcp.js';
import { Bell } from '../../common/bell.js';
import { causeOf } from '../../common/errors.js';
import { scaledMs } from '../session.js';
import type { Session } from '../suite.js';
import { CONNECT } from './actions.js';
import { causeToCall } from './cause-to-call.js';
import { noteOutage } from './outage.js';

/** For a connection, a handshake, or data from a device that is known to send some. Before `timeScale`. */
export const PATIENCE_SECONDS = 10;
/** A device that accepts in silence has this long to refuse instead. Before `timeScale`. */
export const GRACE_SECONDS = 2;
const REDIAL_INTERVAL_MS = 10;
const MAX_WAITING_CONNECTIONS = 8;
const MAX_WAITING_BYTES = 64 * 1024;
/** `online.dial` is ended with its connection, so this only has to outlast any scenario. */
const DIAL_COMMAND_SECONDS = 600;

export interface Line {
  socket: Socket;
  /** Ends whatever was started to get this connection. */
  release(): Promise<void>;
}

/** `open` throws `ControlError` when there is no connection to be had. */
export interface Link {
  open(): Promise<Line>;
  close(): Promise<void>;
}

/** Where a device calls the harness. */
export interface Switchboard extends Link {
  address: Address;
  /** Hands every call to `handler`, those that are waiting too, until it is called without one. */
  divert(handler: ((socket: Socket) => void) | undefined): void;
}

export function diallingLink(session: Session, address: Address): Link {
  const { target, signal } = session;
  let hasBeenReached = false;
  return {
    async open() {
      // A device that serves one connection at a time may not listen until it has finished with the last.
      const deadlineMs = performance.now() + (hasBeenReached ? scaledMs(target, GRACE_SECONDS) : 0);
      for (;;) {
        try {
          const socket = await dial(address, scaledMs(target, PATIENCE_SECONDS), signal);
          hasBeenReached = true;
          return { socket, release: () => Promise.resolve() };
        } catch (error) {
          signal.throwIfAborted();
          if (performance.now() >= deadlineMs) {
            throw new ControlError(`online.address ${formatAddress(address)}: ${causeOf(error)}`);
          }
          noteOutage(session, address);
          await delay(REDIAL_INTERVAL_MS);
        }
      }
    },
    close: () => Promise.resolve(),
  };
}

interface Prompt {
  /** Settles when the prompt has ended, with the reason if it went wrong. */
  ended: Promise<string | undefined>;
  stop(): void;
}

interface Waiting {
  socket: Socket;
  handOver(): Socket;
}

/** Reads on meanwhile, so that a connection which the device has given up is not mistaken for a refusal. */
function holdUntilWanted(socket: Socket): Waiting {
  const chunks: Buffer[] = [];
  const discard = (): void => {
    socket.destroy();
  };
  const keep = (chunk: Buffer): void => {
    chunks.push(chunk);
    if (socket.bytesRead > MAX_WAITING_BYTES) {
      discard();
    }
  };
  socket.on('data', keep).on('end', discard);
  return {
    socket,
    handOver() {
      socket.pause().off('data', keep).off('end', discard).unshift(Buffer.concat(chunks));
      return socket;
    },
  };
}

class ListeningLink implements Switchboard {
  listener: Listener | undefined;
  private handler: ((socket: Socket) => void) | undefined;
  private waiting: Waiting[] = [];
  private readonly news: Bell;

  constructor(
    private readonly session: Session,
    private readonly giveCause: (() => Promise<boolean>) | undefined,
  ) {
    this.news = new Bell(session.signal);
  }

  get address(): Address {
    return this.listener?.address ?? { host: '', port: 0 };
  }

  divert(handler: ((socket: Socket) => void) | undefined): void {
    this.handler = handler;
    for (const waiting of handler ? this.waiting.splice(0) : []) {
      if (!waiting.socket.destroyed) {
        handler?.(waiting.handOver());
      }
    }
  }

  take(socket: Socket): void {
    if (this.handler) {
      this.handler(socket);
      return;
    }
    this.waiting.push(holdUntilWanted(socket));
    if (this.waiting.length > MAX_WAITING_CONNECTIONS) {
      this.waiting.shift()?.socket.destroy();
    }
    this.news.ring();
  }

  async open(): Promise<Line> {
    const { target, signal } = this.session;
    const { address } = this;
    const prompt = this.prompt(address);
    const patienceMs = scaledMs(target, PATIENCE_SECONDS);
    const trouble = await this.arrival(prompt, patienceMs);
    const socket = this.waiting.pop()?.handOver();
    const release = async (): Promise<void> => {
      prompt?.stop();
      await prompt?.ended;
    };
    if (socket) {
      return { socket, release };
    }
    await release();
    signal.throwIfAborted();
    const mend = prompt ? '' : '; start the device, give online.dial, or add the control action connect';
    throw new ControlError(
      trouble ?? `nothing connected to ${formatAddress(address)} within ${patienceMs / 1000} s${mend}`,
    );
  }

  async close(): Promise<void> {
    await this.listener?.close();
  }

  /** The wait starts when a control action has answered, since an operator has no deadline. */
  private async arrival(prompt: Prompt | undefined, patienceMs: number): Promise<string | undefined> {
    const { target, signal } = this.session;
    const isTimed = !prompt || target.online?.dial !== undefined;
    let deadlineMs = isTimed ? performance.now() + patienceMs : Number.POSITIVE_INFINITY;
    let trouble: string | undefined;
    void prompt?.ended.then((reason) => {
      trouble = reason;
      deadlineMs = performance.now() + (reason === undefined ? patienceMs : 0);
      this.news.ring();
    });
    this.waiting = this.waiting.filter(({ socket }) => !socket.destroyed);
    while (this.waiting.length === 0 && !signal.aborted) {
      const hasRung = await this.news.wait(Math.min(patienceMs, deadlineMs - performance.now()));
      if (!hasRung && performance.now() >= deadlineMs) {
        return trouble;
      }
    }
    return undefined;
  }

  /** A prompt runs beside the handshake, because it may well be the client itself. */
  private prompt(address: Address): Prompt | undefined {
    const { target, control } = this.session;
    const words = target.online?.dial;
    if (!words && !this.giveCause && control?.offers(CONNECT) !== true) {
      return undefined;
    }
    // What came unasked would be mistaken for the answer to this prompt.
    for (const { socket } of this.waiting.splice(0)) {
      socket.destroy();
    }
    const stopper = new AbortController();
    const stop = (): void => {
      stopper.abort();
    };
    if (!words) {
      const ask = async (): Promise<undefined> => {
        if ((await this.giveCause?.()) !== true && control?.offers(CONNECT) === true) {
          await control.demand(CONNECT, { address: formatAddress(address) });
        }
      };
      return { ended: ask().catch(causeOf), stop };
    }
    const values = {
      '{address}': formatAddress(address),
      '{host}': address.host,
      '{port}': String(address.port),
    };
    const argv = words.map((word) =>
      word.replace(/\{(address|host|port)\}/g, (name) => values[name as keyof typeof values]),
    );
    const timeoutMs = scaledMs(target, DIAL_COMMAND_SECONDS);
    const running = runCommand({
      argv,
      cwd: target.directory,
      timeoutMs,
      signal: stopper.signal,
      keepsInputOpen: true,
    });
    return {
      ended: running.then(({ kind, summary }) => (kind === 'succeeded' ? undefined : summary), causeOf),
      stop,
    };
  }
}

/** One for each address of the target file, whichever suites use it. */
export function switchboardAt(session: Session, address: Address): Promise<Switchboard> {
  const key = address === session.target.online?.listen ? 'online.listen' : formatAddress(address);
  return session.share(`listener at ${key}`, async () => {
    const link = new ListeningLink(session, causeToCall(session, address));
    link.listener = await listen(address, (socket) => {
      link.take(socket);
    });
    return link;
  });
}
