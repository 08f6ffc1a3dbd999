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

/** What is the same in every handshake with one hash and without a pre-shared key. */
interface Start {
  zeros: Buffer;
  emptyHash: Buffer;
  earlySecret: Buffer;
  handshakeSalt: Buffer;
}

function startFor(hash: Hash): Start {
  const [zeros, emptyHash] = [Buffer.alloc(HASH_BYTES[hash]), digest(hash)];
  const earlySecret = hmac(hash, zeros, zeros);
  return {
    zeros,
    emptyHash,
    earlySecret,
    handshakeSalt: expandLabel(hash, earlySecret, 'derived', emptyHash),
  };
}

const STARTS: Record<Hash, Start> = { sha256: startFor('sha256'), sha384: startFor('sha384') };

/** The early secret, then the handshake secret, then the master secret. */
export class KeySchedule {
  private readonly start: Start;
  private secret: Buffer;

  constructor(
    readonly hash: Hash,
    psk?: Buffer,
  ) {
    this.start = STARTS[hash];
    this.secret = psk ? hmac(hash, this.start.zeros, psk) : this.start.earlySecret;
  }

  /** On to the next secret: first with the shared secret of the key exchange, and then with nothing. */
  advance(input = this.start.zeros): void {
    const salt = this.secret === this.start.earlySecret ? this.start.handshakeSalt : this.derive('derived');
    this.secret = hmac(this.hash, salt, input);
  }

  derive(label: string, transcriptHash = this.start.emptyHash): Buffer {
    return expandLabel(this.hash, this.secret, label, transcriptHash);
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
