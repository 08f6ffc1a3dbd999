/** The credentials for SFERA: the signing certificates of two railway undertakings, and a CA for the broker's TLS. */

import { createPublicKey, type KeyObject } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import { DAY_MS } from '../../common/units.js';
import * as der from '../../protocols/der/write.js';
import { type Authority, caName, newRoot, serverDraft, signerDraft } from '../../protocols/ss146/drafts.js';
import { subjectKeyIdOf } from '../../protocols/x509/extensions.js';
import { type CertificateDraft, encodeCertificate } from '../../protocols/x509/issue.js';
import { toPem } from '../../protocols/x509/pem.js';
import type { KeyType } from '../../protocols/x509/signature.js';
import { readCertificates, readKey } from '../pki/credentials.js';
import { keyToPem, OWNER_ONLY } from '../pki/keys.js';

const VALID_DAYS = 1825;
const SIGNING_BITS = 2048;
const WEAK_BITS = 1024;
export const BROKER_HOSTS = ['das-ts.railproof.test', 'localhost', '127.0.0.1'];

/** The last two are unfit, and a DAS-TS may well refuse to register them. */
export const SIGNING_KEYS = [
  'first-rsa',
  'first-ec',
  'second-rsa',
  'second-ec',
  'first-weak',
  'first-expired',
] as const;

export type SigningKeyName = (typeof SIGNING_KEYS)[number];
export type KeyMaker = (type: KeyType, purpose: string, bits?: number) => Promise<KeyObject>;

export async function writeSferaCredentials(directory: string, keyFor: KeyMaker): Promise<void> {
  const issuing = { nowMs: Date.now(), validDays: VALID_DAYS };
  const write = (certificateFile: string, certificate: Buffer, keyFile: string, key: KeyObject): void => {
    writeFileSync(join(directory, certificateFile), toPem('CERTIFICATE', certificate));
    writeFileSync(join(directory, keyFile), keyToPem(key), { mode: OWNER_ONLY });
  };
  for (const folder of ['harness', 'undertakings']) {
    mkdirSync(join(directory, folder), { recursive: true });
  }
  const [rootKey, brokerKey] = await Promise.all([keyFor('ec', 'root'), keyFor('ec', 'device')]);
  const root = newRoot(caName('Railproof test root for SFERA'), rootKey, issuing);
  write('root.pem', root.certificate, 'harness/root.key', rootKey);
  write(
    'broker.pem',
    encodeCertificate(serverDraft(BROKER_HOSTS, brokerKey, { ...issuing, issuer: root })),
    'broker.key',
    brokerKey,
  );
  await Promise.all(
    SIGNING_KEYS.map(async (name) => {
      const key = await keyFor(
        name.endsWith('-ec') ? 'ec' : 'rsa',
        name,
        name === 'first-weak' ? WEAK_BITS : SIGNING_BITS,
      );
      const draft = signerDraft(caName(`Railproof token service ${name}`), key, { ...issuing, issuer: root });
      const past = {
        notBefore: der.time(issuing.nowMs - VALID_DAYS * DAY_MS),
        notAfter: der.time(issuing.nowMs - DAY_MS),
      };
      write(
        `undertakings/${name}.pem`,
        encodeCertificate(name === 'first-expired' ? { ...draft, ...past } : draft),
        `harness/${name}.key`,
        key,
      );
    }),
  );
  writeFileSync(join(directory, '.gitignore'), '*.key\n');
}

export interface SigningCertificate {
  name: SigningKeyName;
  bytes: Buffer;
  publicKey: KeyObject;
  notAfterMs: number;
}

export function readSigningCertificate(directory: string, name: SigningKeyName): SigningCertificate {
  const [{ bytes, publicKey, notAfter }] = readCertificates(join(directory, `undertakings/${name}.pem`));
  return {
    name,
    bytes,
    publicKey: createPublicKey({ key: publicKey.node.bytes, format: 'der', type: 'spki' }),
    notAfterMs: notAfter.timeMs,
  };
}

export function readRoot(directory: string): Authority {
  const [certificate] = readCertificates(join(directory, 'root.pem'));
  return {
    name: certificate.subject.node.bytes,
    keyId: subjectKeyIdOf(certificate) ?? Buffer.alloc(0),
    key: readKey(join(directory, 'harness/root.key')),
    certificate: certificate.bytes,
    chain: [],
  };
}

export function tlsIdentityOf(draft: CertificateDraft, key: KeyObject): SecureContextOptions {
  return { cert: toPem('CERTIFICATE', encodeCertificate(draft)), key: keyToPem(key) };
}
