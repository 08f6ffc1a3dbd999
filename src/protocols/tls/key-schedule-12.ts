/** The key schedule of TLS 1.2 (RFC 5246 5, 6.3 and 8.1; RFC 7627; RFC 4279). */
import { createHmac } from 'node:crypto';
import type { CipherSuite, Hash } from './registry.js';
import { vector } from './wire.js';

const MASTER_SECRET_BYTES = 48;
export const VERIFY_DATA_BYTES = 12;
const AES_256_KEY_BYTES = 32;
const GCM_SALT_BYTES = 4;
const SHA1_KEY_BYTES = 20;

export interface TrafficKeys {
  /** The MAC key, where a suite does not encrypt. */
  key: Buffer;
  iv: Buffer;
}

export interface Randoms {
  client: Buffer;
  server: Buffer;
}

export function hmac(hash: string, key: Buffer, ...parts: Buffer[]): Buffer {
  return parts.reduce((mac, part) => mac.update(part), createHmac(hash, key)).digest();
}

export function prf(hash: Hash, secret: Buffer, label: string, seed: Buffer, lengthBytes: number): Buffer {
  const labelled = Buffer.concat([Buffer.from(label), seed]);
  let output: Buffer = Buffer.alloc(0);
  for (let a = hmac(hash, secret, labelled); output.length < lengthBytes; a = hmac(hash, secret, a)) {
    output = Buffer.concat([output, hmac(hash, secret, a, labelled)]);
  }
  return output.subarray(0, lengthBytes);
}

/** RFC 4279 3 */
export function pskPremasterSecret(sharedSecret: Buffer, psk: Buffer): Buffer {
  return Buffer.concat([vector(2, sharedSecret), vector(2, psk)]);
}

/** With a session hash, the extended master secret. */
export function masterSecret(
  hash: Hash,
  premaster: Buffer,
  randoms: Randoms,
  sessionHash: Buffer | undefined,
): Buffer {
  return sessionHash
    ? prf(hash, premaster, 'extended master secret', sessionHash, MASTER_SECRET_BYTES)
    : prf(
        hash,
        premaster,
        'master secret',
        Buffer.concat([randoms.client, randoms.server]),
        MASTER_SECRET_BYTES,
      );
}

export function keyBlock(
  { hash, protection }: CipherSuite,
  master: Buffer,
  randoms: Randoms,
): Record<'client' | 'server', TrafficKeys> {
  const [keyBytes, ivBytes] =
    protection === 'hmac-sha1' ? [SHA1_KEY_BYTES, 0] : [AES_256_KEY_BYTES, GCM_SALT_BYTES];
  const block = prf(
    hash,
    master,
    'key expansion',
    Buffer.concat([randoms.server, randoms.client]),
    2 * (keyBytes + ivBytes),
  );
  const [keys, ivs] = [block.subarray(0, 2 * keyBytes), block.subarray(2 * keyBytes)];
  return {
    client: { key: keys.subarray(0, keyBytes), iv: ivs.subarray(0, ivBytes) },
    server: { key: keys.subarray(keyBytes), iv: ivs.subarray(ivBytes) },
  };
}

export function verifyData(
  hash: Hash,
  master: Buffer,
  sender: 'client' | 'server',
  transcriptHash: Buffer,
): Buffer {
  return prf(hash, master, `${sender} finished`, transcriptHash, VERIFY_DATA_BYTES);
}
