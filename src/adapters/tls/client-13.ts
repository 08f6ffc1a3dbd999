/** A TLS 1.3 client after ServerHello (RFC 8446 2). */
import { EMPTY, READ, readExtensions, readOptional } from '../../protocols/tls/extensions.js';
import type { ServerHello } from '../../protocols/tls/hello.js';
import { resumptionPsk } from '../../protocols/tls/key-schedule-13.js';
import {
  certificateRequestReader,
  readCertificateStatus,
  sessionTicketReader,
} from '../../protocols/tls/messages.js';
import { type CipherSuite, STATUS_TYPE, TLS13 } from '../../protocols/tls/registry.js';
import { decodeAll } from '../../protocols/tls/wire.js';
import {
  chooseClientSigner,
  receiveCertificate,
  receiveCertificateVerify,
  sendCertificate,
  sendCertificateVerify,
  verifyPeer,
} from './authentication.js';
import type { TlsConnection } from './connection.js';
import type { EphemeralKey } from './key-exchange.js';
import { Keys13 } from './keys-13.js';
import type { ClientOptions, Session } from './options.js';

interface Start {
  suite: CipherSuite;
  answer: ServerHello;
  shares: ReadonlyMap<number, EphemeralKey>;
}

function agreeKeys(
  connection: TlsConnection,
  options: ClientOptions,
  { suite, answer, shares }: Start,
): Keys13 {
  const { negotiation } = connection;
  const share = connection.decoding(() => readOptional(answer.extensions.key_share, READ.keyShare));
  negotiation.resumed = answer.extensions.pre_shared_key !== undefined && options.session !== undefined;
  const psk = negotiation.resumed ? options.session?.secret : undefined;
  // RFC 8446 4.2.9: psk_ke
  if (psk && !share) {
    return new Keys13(connection, suite, { psk, sharedSecret: undefined });
  }
  const key = share && shares.get(share.group);
  if (!key) {
    throw connection.abort('unoffered-group', 'a ServerHello without a key share that fits ours');
  }
  negotiation.group = share.group;
  negotiation.peerKeyShare = share;
  return new Keys13(connection, suite, { psk, sharedSecret: key.agree(share.publicKey) });
}

async function authenticateServer(
  connection: TlsConnection,
  options: ClientOptions,
  keys: Keys13,
): Promise<void> {
  const { negotiation } = connection;
  negotiation.certificateRequest = await connection.optional(
    'CertificateRequest',
    certificateRequestReader(TLS13),
  );
  const entries = await receiveCertificate(connection, true);
  const responses = entries.map(
    ({ extensions }) =>
      connection.decoding(() => readOptional(extensions.status_request, readCertificateStatus))
        ?.responses[0] ?? EMPTY,
  );
  negotiation.certificateStatus = responses.some(({ length }) => length > 0)
    ? { type: STATUS_TYPE.ocsp, responses }
    : undefined;
  await receiveCertificateVerify(connection, keys.signedContent('server'));
  await verifyPeer(connection, options);
}

function sessionFrom(body: Buffer, suite: CipherSuite, resumptionMasterSecret: Buffer): Session {
  const { ticket, details } = decodeAll(body, sessionTicketReader(TLS13));
  return {
    suite,
    ticket,
    secret: resumptionPsk(suite.hash, resumptionMasterSecret, details?.nonce ?? EMPTY),
    ageAdd: details?.ageAdd,
    issuedAtMs: Date.now(),
    maxEarlyDataBytes: readOptional(details?.extensions.early_data, READ.maxEarlyData),
  };
}

export async function finishClient13(
  connection: TlsConnection,
  options: ClientOptions,
  start: Start,
): Promise<void> {
  const { negotiation } = connection;
  const keys = agreeKeys(connection, options, start);
  keys.use('server', 'handshake');
  const extensions = await connection.expect('EncryptedExtensions', readExtensions);
  negotiation.earlyDataAccepted = extensions.early_data !== undefined;
  if (!negotiation.earlyDataAccepted) {
    keys.use('client', 'handshake');
  }
  if (negotiation.resumed !== true) {
    await authenticateServer(connection, options, keys);
  }
  await keys.receiveFinished();
  keys.deriveApplicationSecrets();
  keys.use('server', 'application');

  if (negotiation.earlyDataAccepted) {
    connection.send('EndOfEarlyData', EMPTY);
    keys.use('client', 'handshake');
  }
  if (negotiation.certificateRequest) {
    const signer = chooseClientSigner(options, negotiation.certificateRequest, TLS13);
    sendCertificate(connection, signer);
    if (signer) {
      sendCertificateVerify(connection, signer, keys.signedContent('client'));
    }
  }
  keys.sendFinished();
  keys.use('client', 'application');

  const resumptionMasterSecret = keys.conclude();
  connection.onLateMessage = (type, body) => {
    if (type === 'NewSessionTicket') {
      negotiation.sessions.push(sessionFrom(body, start.suite, resumptionMasterSecret()));
    } else if (type === 'KeyUpdate') {
      keys.onKeyUpdate(body);
    }
  };
}
