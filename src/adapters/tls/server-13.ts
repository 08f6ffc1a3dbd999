/** A TLS 1.3 server after ClientHello (RFC 8446 2). */
import { randomBytes } from 'node:crypto';
import { uint } from '../../protocols/bytes.js';
import {
  EMPTY,
  type Extensions,
  encodeExtensions,
  type KeyShare,
  READ,
  readOptional,
  WRITE,
} from '../../protocols/tls/extensions.js';
import {
  type ClientHello,
  encodeServerHello,
  RANDOM_BYTES,
  RETRY_RANDOM,
  readClientHello,
  type ServerHello,
} from '../../protocols/tls/hello.js';
import { resumptionPsk } from '../../protocols/tls/key-schedule-13.js';
import {
  encodeCertificateRequest,
  encodeCertificateStatus,
  encodeSessionTicket,
} from '../../protocols/tls/messages.js';
import {
  type CipherSuite,
  COMPRESSION,
  isGroupOf,
  PSK_KE,
  STATUS_TYPE,
  TLS12,
  TLS13,
} from '../../protocols/tls/registry.js';
import { ALL_SCHEMES } from '../../protocols/tls/signature.js';
import { vector } from '../../protocols/tls/wire.js';
import {
  receiveCertificate,
  receiveCertificateVerify,
  sendCertificate,
  sendCertificateVerify,
  verifyPeer,
} from './authentication.js';
import type { TlsConnection } from './connection.js';
import { ecdheKey } from './key-exchange.js';
import { binderFor, condenseFirstHello, earlyProtection, Keys13 } from './keys-13.js';
import type { ServerOptions, Session, SessionCache } from './options.js';
import type { Choice } from './server.js';
import { findSession, storeSession, TICKET_LIFETIME_SECONDS } from './session-cache.js';

function answerTo({ hello, suite }: Choice, random: Buffer, extensions: Extensions): ServerHello {
  return {
    legacyVersion: TLS12,
    random,
    sessionId: hello.sessionId,
    suite: suite.id,
    compressionMethod: COMPRESSION.null,
    extensions: { supported_versions: uint(TLS13, 2), ...extensions },
  };
}

/** The client's key share, after a HelloRetryRequest if need be (RFC 8446 4.1.4), and the hello that holds it. */
async function obtainShare(
  connection: TlsConnection,
  options: ServerOptions,
  choice: Choice,
): Promise<[KeyShare, ClientHello]> {
  const offered =
    connection.decoding(() => readOptional(choice.hello.extensions.supported_groups, READ.groups)) ?? [];
  const groups = options.groups.filter((group) => offered.includes(group) && isGroupOf(TLS13, group));
  const sharesIn = ({ extensions }: ClientHello): KeyShare[] =>
    connection
      .decoding(() => readOptional(extensions.key_share, READ.keyShares))
      ?.filter(({ group }) => groups.includes(group)) ?? [];
  if (groups.length === 0) {
    throw connection.decline('handshake_failure', 'it offers no fitting curve');
  }
  const shares = sharesIn(choice.hello);
  if (shares[0] && options.alwaysRetries !== true) {
    return [shares[0], choice.hello];
  }
  // A retry must change something. Where there is a share for every curve already, that is a cookie.
  const wanted = groups.find((candidate) => !shares.some(({ group }) => group === candidate));
  const cookie = wanted === undefined ? vector(2, randomBytes(RANDOM_BYTES)) : undefined;
  condenseFirstHello(connection, choice.suite.hash);
  const retry = answerTo(choice, RETRY_RANDOM, {
    cookie,
    key_share: wanted === undefined ? undefined : uint(wanted, 2),
  });
  connection.negotiation.helloRetryRequest = retry;
  connection.send('ServerHello', encodeServerHello(retry));
  connection.records.skipsEarlyData = choice.hello.extensions.early_data !== undefined;
  const hello = await connection.expect('ClientHello', readClientHello);
  const second = sharesIn(hello).find(({ group }) => group === (wanted ?? group));
  if (!second || (cookie && hello.extensions.cookie?.equals(cookie) !== true)) {
    throw connection.abort('unexpected', 'a second ClientHello that does not answer the HelloRetryRequest');
  }
  return [second, hello];
}

function pskModesIn(connection: TlsConnection, { extensions }: ClientHello): number[] {
  return connection.decoding(() => readOptional(extensions.psk_key_exchange_modes, READ.octets)) ?? [];
}

function sessionToResume(
  connection: TlsConnection,
  { cache, resumesByPskAlone }: ServerOptions,
  hello: ClientHello,
  suite: CipherSuite,
): Session | undefined {
  // RFC 8446 4.2.9
  if (resumesByPskAlone === true && !pskModesIn(connection, hello).includes(PSK_KE)) {
    return undefined;
  }
  const psks =
    connection.decoding(() => readOptional(hello.extensions.pre_shared_key, READ.offeredPsks)) ?? [];
  const session = findSession(cache, TLS13, [psks[0]?.identity]);
  if (session?.suite.hash !== suite.hash) {
    return undefined;
  }
  const binders = vector(2, ...psks.map(({ binder }) => vector(1, binder)));
  if (
    psks[0]?.binder.equals(
      binderFor(session, [Buffer.concat(connection.transcript).subarray(0, -binders.length)]),
    ) !== true
  ) {
    throw connection.abort('bad-finished', 'a binder that does not fit its ticket');
  }
  return session;
}

async function authenticateServer(
  connection: TlsConnection,
  options: ServerOptions,
  { hello, signer }: Choice,
  keys: Keys13,
): Promise<void> {
  if (options.clientCertificate !== 'not-requested') {
    connection.negotiation.certificateRequest = {
      types: undefined,
      schemes: [...(options.schemes ?? ALL_SCHEMES)],
    };
    connection.send(
      'CertificateRequest',
      encodeCertificateRequest(connection.negotiation.certificateRequest),
    );
  }
  const responses =
    signer && hello.extensions.status_request ? await options.staple?.(signer.chain) : undefined;
  const staples = responses?.map((response) =>
    response.length > 0
      ? encodeCertificateStatus({ type: STATUS_TYPE.ocsp, responses: [response] })
      : undefined,
  );
  sendCertificate(connection, signer, staples);
  if (signer) {
    sendCertificateVerify(connection, signer, keys.signedContent('server'));
  }
}

function issueTicket(
  connection: TlsConnection,
  cache: SessionCache,
  suite: CipherSuite,
  resumptionMasterSecret: Buffer,
): void {
  const [ticket, nonce] = [randomBytes(RANDOM_BYTES), Buffer.alloc(1)];
  const { maxEarlyDataBytes } = cache;
  const extensions = { early_data: maxEarlyDataBytes === undefined ? undefined : uint(maxEarlyDataBytes, 4) };
  const details = { ageAdd: ticket.readUInt32BE(0), nonce, extensions };
  connection.send(
    'NewSessionTicket',
    encodeSessionTicket({ lifetimeSeconds: TICKET_LIFETIME_SECONDS, ticket, details }),
  );
  const secret = resumptionPsk(suite.hash, resumptionMasterSecret, nonce);
  connection.negotiation.sessions.push(...storeSession(cache, { suite, secret, ticket, maxEarlyDataBytes }));
}

export async function finishServer13(
  connection: TlsConnection,
  options: ServerOptions,
  choice: Choice,
): Promise<void> {
  const { negotiation, records } = connection;
  const { suite } = choice;
  const [share, hello] = await obtainShare(connection, options, choice);
  const session = sessionToResume(connection, options, hello, suite);
  const offersEarlyData = hello.extensions.early_data !== undefined;
  const early =
    offersEarlyData && session?.maxEarlyDataBytes !== undefined
      ? earlyProtection(connection, session)
      : undefined;
  Object.assign(negotiation, {
    group: share.group,
    peerKeyShare: share,
    resumed: session !== undefined,
    earlyDataAccepted: early !== undefined,
  });

  const key = session && options.resumesByPskAlone === true ? undefined : ecdheKey(connection, share.group);
  const sharedSecret = key?.agree(share.publicKey);
  const answer = answerTo(choice, randomBytes(RANDOM_BYTES), {
    key_share: key && WRITE.keyShare({ group: share.group, publicKey: key.publicKey }),
    pre_shared_key: session && uint(0, 2),
  });
  negotiation.serverHello = options.amendAnswer?.(answer, negotiation.clientHello ?? hello) ?? answer;
  connection.send('ServerHello', encodeServerHello(negotiation.serverHello));
  const keys = new Keys13(connection, suite, { psk: session?.secret, sharedSecret });
  keys.use('server', 'handshake');
  connection.send('EncryptedExtensions', encodeExtensions({ early_data: early && EMPTY }));
  if (!session) {
    await authenticateServer(connection, options, choice, keys);
  }
  keys.sendFinished();
  keys.deriveApplicationSecrets();
  keys.use('server', 'application');

  if (early) {
    records.reading = early;
    await connection.expect('EndOfEarlyData', () => EMPTY);
  }
  records.skipsEarlyData = offersEarlyData && !early;
  keys.use('client', 'handshake');
  if (negotiation.certificateRequest) {
    await receiveCertificate(connection, options.clientCertificate === 'required');
    await receiveCertificateVerify(connection, keys.signedContent('client'));
    await verifyPeer(connection, options);
  }
  await keys.receiveFinished();
  keys.use('client', 'application');

  const resumptionMasterSecret = keys.conclude();
  if (options.cache?.byTicket === true) {
    issueTicket(connection, options.cache, suite, resumptionMasterSecret());
  }
  connection.onLateMessage = (type, body) => {
    if (type === 'KeyUpdate') {
      keys.onKeyUpdate(body);
    }
  };
}
