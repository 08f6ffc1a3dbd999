/** The key schedule of TLS 1.3 (RFC 8446 7). */
import { hash as hashOnce } from 'node:crypto';

import { EMPTY } from './extensions.js';
import { hmac, type TrafficKeys } from './key-schedule-12.js';
import type { CipherSuite, Hash } from './registry.js';

export const HASH_BYTES: Record<Hash, number> = { sha256: 32, sha384: 48 };
export const AEAD_IV_BYTES = 12;
const AEAD_KEY_BYTES = 32;
/** The length wanted, the lengths of label and context, and the counter. */
const FIXED_INFO_BYTES = 5;

export function digest(hash: Hash, ...parts: Buffer[]): Buffer {
  return hashOnce(hash, Buffer.concat(parts), 'buffer');
}

/** HKDF-Expand-Label. Nothing here needs more than one block of output. */
export function expandLabel(
  hash: Hash,
  secret: Buffer,
  label: string,
  context: Buffer,
  lengthBytes = HASH_BYTES[hash],
): Buffer {
  const fullLabel = `tls13 ${label}`;
  // HkdfLabel, and the counter of the first block. It is written in place, since a handshake needs some twenty.
  const info = Buffer.allocUnsafe(FIXED_INFO_BYTES + fullLabel.length + context.length);
  let offset = info.writeUInt16BE(lengthBytes);
  offset = info.writeUInt8(fullLabel.length, offset);
  offset += info.write(fullLabel, offset, 'latin1');
  offset = info.writeUInt8(context.length, offset);
  offset += context.copy(info, offset);
  info.writeUInt8(1, offset);
  return hmac(hash, secret, info).subarray(0, lengthBytes);
}

/** The early secret, then the handshake secret, then the master secret. */
export class KeySchedule {
  private secret: Buffer;

  constructor(
    readonly hash: Hash,
    psk?: Buffer,
  ) {
    this.secret = hmac(hash, this.zeros, psk ?? this.zeros);
  }

  /** On to the next secret: first with the shared secret of the key exchange, and then with nothing. */
  advance(input?: Buffer): void {
    this.secret = hmac(this.hash, this.derive('derived'), input ?? this.zeros);
  }

  derive(label: string, transcriptHash = digest(this.hash)): Buffer {
    return expandLabel(this.hash, this.secret, label, transcriptHash);
  }

  private get zeros(): Buffer {
    return Buffer.alloc(HASH_BYTES[this.hash]);
  }
}

/** RFC 9150: a suite that only authenticates has a key and an IV as long as its hash. */
export function trafficKeys(
  { hash, protection }: CipherSuite,
  secret: Buffer,
  { shortIv = false } = {},
): TrafficKeys {
  const isMacOnly = protection === 'hmac-sha384';
  return {
    key: expandLabel(hash, secret, 'key', EMPTY, isMacOnly ? HASH_BYTES[hash] : AEAD_KEY_BYTES),
    iv: expandLabel(hash, secret, 'iv', EMPTY, isMacOnly && !shortIv ? HASH_BYTES[hash] : AEAD_IV_BYTES),
  };
}

/** For Finished, and for a binder. */
export function finishedMac(hash: Hash, baseSecret: Buffer, transcriptHash: Buffer): Buffer {
  return hmac(hash, expandLabel(hash, baseSecret, 'finished', EMPTY), transcriptHash);
}

export function nextTrafficSecret(hash: Hash, secret: Buffer): Buffer {
  return expandLabel(hash, secret, 'traffic upd', EMPTY);
}

export function resumptionPsk(hash: Hash, resumptionMasterSecret: Buffer, ticketNonce: Buffer): Buffer {
  return expandLabel(hash, resumptionMasterSecret, 'resumption', ticketNonce);
}
