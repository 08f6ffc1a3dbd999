/** Protects records in one direction (RFC 5246 6.2.3, RFC 5288 3, RFC 8446 5.2, RFC 9150). */
import { createCipheriv, createDecipheriv } from 'node:crypto';
import { uint } from '../bytes.js';
import { hmac, type TrafficKeys } from './key-schedule-12.js';
import { type CipherSuite, CONTENT, TLS12, TLS13 } from './registry.js';

export const RECORD_HEADER_BYTES = 5;
export const MAX_PLAINTEXT_BYTES = 2 ** 14;
export const MAX_CIPHERTEXT_BYTES = MAX_PLAINTEXT_BYTES + 2048;

const SEQUENCE_BYTES = 8;
const TAG_BYTES = { 'aes-256-gcm': 16, 'chacha20-poly1305': 16, 'hmac-sha1': 20, 'hmac-sha384': 48 };

export interface TlsRecord {
  type: number;
  payload: Buffer;
}

export function recordHeader(type: number, lengthBytes: number, version: number = TLS12): Buffer {
  const header = Buffer.allocUnsafe(RECORD_HEADER_BYTES);
  const versionOffset = header.writeUInt8(type);
  const lengthOffset = header.writeUInt16BE(version, versionOffset);
  header.writeUInt16BE(lengthBytes, lengthOffset);
  return header;
}

export function frameRecord({ type, payload }: TlsRecord, version?: number): Buffer {
  return Buffer.concat([recordHeader(type, payload.length, version), payload]);
}

export class RecordProtection {
  private sequenceNumber = 0n;
  private readonly tagBytes: number;

  constructor(
    private readonly suite: CipherSuite,
    private readonly keys: TrafficKeys,
  ) {
    this.tagBytes = TAG_BYTES[suite.protection];
  }

  seal({ type, payload }: TlsRecord): TlsRecord {
    const sequence = this.sequence;
    this.sequenceNumber++;
    if (this.suite.version === TLS13) {
      const inner = Buffer.concat([payload, uint(type, 1)]);
      const header = recordHeader(CONTENT.application_data, inner.length + this.tagBytes);
      return { type: CONTENT.application_data, payload: this.encrypt(this.nonce13(sequence), header, inner) };
    }
    const explicitNonce = sequence.subarray(0, this.explicitNonceBytes);
    const additional = Buffer.concat([sequence, recordHeader(type, payload.length)]);
    return {
      type,
      payload: Buffer.concat([
        explicitNonce,
        this.encrypt(Buffer.concat([this.keys.iv, explicitNonce]), additional, payload),
      ]),
    };
  }

  /** Nothing for a record that is not authentic, which then does not count. */
  open({ type, payload }: TlsRecord): TlsRecord | undefined {
    const opened = this.suite.version === TLS13 ? this.open13(type, payload) : this.open12(type, payload);
    this.sequenceNumber += opened ? 1n : 0n;
    return opened;
  }

  private open13(type: number, payload: Buffer): TlsRecord | undefined {
    const inner = this.decrypt(this.nonce13(this.sequence), recordHeader(type, payload.length), payload);
    const typeAt = inner?.findLastIndex((octet) => octet !== 0) ?? -1;
    return inner && typeAt >= 0
      ? { type: inner.readUInt8(typeAt), payload: inner.subarray(0, typeAt) }
      : undefined;
  }

  private open12(type: number, payload: Buffer): TlsRecord | undefined {
    const sealed = payload.subarray(this.explicitNonceBytes);
    const nonce = Buffer.concat([this.keys.iv, payload.subarray(0, this.explicitNonceBytes)]);
    const additional = Buffer.concat([
      this.sequence,
      recordHeader(type, Math.max(0, sealed.length - this.tagBytes)),
    ]);
    const plaintext = this.decrypt(nonce, additional, sealed);
    return plaintext && { type, payload: plaintext };
  }

  private get explicitNonceBytes(): number {
    return this.suite.protection === 'aes-256-gcm' ? SEQUENCE_BYTES : 0;
  }

  private get sequence(): Buffer {
    const bytes = Buffer.allocUnsafe(SEQUENCE_BYTES);
    bytes.writeBigUInt64BE(this.sequenceNumber);
    return bytes;
  }

  private nonce13(sequence: Buffer): Buffer {
    const nonce = Buffer.from(this.keys.iv);
    const start = nonce.length - SEQUENCE_BYTES;
    for (let index = 0; index < SEQUENCE_BYTES; index++) {
      nonce[start + index] = (nonce[start + index] ?? 0) ^ (sequence[index] ?? 0);
    }
    return nonce;
  }

  private mac(nonce: Buffer, additional: Buffer, plaintext: Buffer): Buffer {
    return hmac(this.suite.protection.replace('hmac-', ''), this.keys.key, nonce, additional, plaintext);
  }

  /** ChaCha20-Poly1305 is used exactly as GCM is. */
  private get aead(): 'aes-256-gcm' | undefined {
    return this.suite.protection.startsWith('hmac-') ? undefined : (this.suite.protection as 'aes-256-gcm');
  }

  private encrypt(nonce: Buffer, additional: Buffer, plaintext: Buffer): Buffer {
    if (!this.aead) {
      return Buffer.concat([plaintext, this.mac(nonce, additional, plaintext)]);
    }
    const cipher = createCipheriv(this.aead, this.keys.key, nonce, { authTagLength: this.tagBytes }).setAAD(
      additional,
    );
    return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
  }

  private decrypt(nonce: Buffer, additional: Buffer, sealed: Buffer): Buffer | undefined {
    if (sealed.length < this.tagBytes) {
      return undefined;
    }
    const [body, tag] = [sealed.subarray(0, -this.tagBytes), sealed.subarray(-this.tagBytes)];
    if (!this.aead) {
      return this.mac(nonce, additional, body).equals(tag) ? body : undefined;
    }
    const decipher = createDecipheriv(this.aead, this.keys.key, nonce, { authTagLength: this.tagBytes });
    try {
      return Buffer.concat([decipher.setAAD(additional).setAuthTag(tag).update(body), decipher.final()]);
    } catch {
      return undefined;
    }
  }
}
