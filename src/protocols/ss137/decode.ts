/** Bytes to values for SUBSET-137 (5.3). It reads as far as it can, judges nothing and never throws. */
import { ETCS_ID_BYTES, type EtcsId } from '../etcs-id.js';
import { type Field, FieldReader, Truncated } from '../fields.js';
import type { KeyId } from '../ss114/keys.js';
import { DATE_BYTES, type ValidityPeriod } from '../ss114/validity-period.js';
import {
  type Body,
  CHECKSUM_FIELD_BYTES,
  DIGEST_BYTES,
  HEADER_BYTES,
  type Header,
  type KeyStruct,
  MAX_MESSAGE_BYTES,
  MESSAGE_TYPES,
  type MessageType,
  REASON,
} from './messages.js';

export const LENGTH_BYTES = 4;

export interface Message {
  bytes: Buffer;
  fields: Field[];
  /** Absent when the bytes end inside it. */
  header?: Header;
  /** Absent for a code that is reserved or undefined. */
  type?: MessageType;
  /** Absent when the bytes end inside it. */
  body?: Body;
  /** How many bytes follow the body. */
  surplusBytes: number;
}

type Reader = FieldReader<string>;

const readId = (reader: Reader, name: string): EtcsId => reader.hex(name, ETCS_ID_BYTES).toUpperCase();
const readKeyId = (reader: Reader): KeyId => ({
  issuer: readId(reader, 'issuer'),
  serial: reader.uint('SNUM', 4),
});
const readPeriod = (reader: Reader): ValidityPeriod => ({
  begin: reader.hex('beginning', DATE_BYTES),
  end: reader.hex('end', DATE_BYTES),
});

function repeated<Item>(count: number, read: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) {
    items.push(read());
  }
  return items;
}

const readPeers = (reader: Reader): EtcsId[] =>
  repeated(reader.uint('PEER-NUM', 2), () => readId(reader, 'peer'));
const readList = <Item>(reader: Reader, read: () => Item): Item[] =>
  repeated(reader.uint('REQ-NUM', 2), read);

function readKeyStruct(reader: Reader): KeyStruct {
  const keyBytes = reader.uint('K-LENGTH', 1);
  return {
    id: readKeyId(reader),
    recipient: readId(reader, 'recipient'),
    kmac: reader.bytes('KMAC', keyBytes),
    peers: readPeers(reader),
    validity: readPeriod(reader),
  };
}

function readKeyRequest(reader: Reader): Body {
  const [entity, reason] = [readId(reader, 'entity'), reader.uint('REASON', 1)];
  const validity = reason === REASON.shorterPermission ? { validity: readPeriod(reader) } : {};
  return {
    type: 'CMD_REQUEST_KEY_OPERATION',
    entity,
    reason,
    ...validity,
    text: reader.bytes('TEXT', reader.uint('TEXT-LENGTH', 2)),
  };
}

function readBody(reader: Reader, type: MessageType): Body {
  switch (type) {
    case 'CMD_ADD_KEYS':
      return { type, requests: readList(reader, () => readKeyStruct(reader)) };
    case 'CMD_DELETE_KEYS':
      return { type, requests: readList(reader, () => ({ id: readKeyId(reader) })) };
    case 'CMD_UPDATE_KEY_VALIDITIES':
      return {
        type,
        requests: readList(reader, () => ({ id: readKeyId(reader), validity: readPeriod(reader) })),
      };
    case 'CMD_UPDATE_KEY_ENTITIES':
      return {
        type,
        requests: readList(reader, () => ({ id: readKeyId(reader), peers: readPeers(reader) })),
      };
    case 'CMD_REQUEST_KEY_OPERATION':
      return readKeyRequest(reader);
    case 'NOTIF_KEY_UPDATE_STATUS':
      return { type, id: readKeyId(reader), status: reader.uint('K-STATUS', 1) };
    case 'NOTIF_SESSION_INIT': {
      const versions = repeated(reader.uint('N-VERSION', 1), () => reader.uint('INTERFACE-VERSION', 1));
      return { type, versions, timeOutSeconds: reader.uint('APP-TIME-OUT', 1) };
    }
    case 'NOTIF_RESPONSE':
      return {
        type,
        response: reader.uint('RESPONSE', 1),
        results: readList(reader, () => reader.uint('RESULT', 1)),
      };
    case 'NOTIF_KEY_OPERATION_REQ_RCVD':
      return { type, maxHours: reader.uint('MAXTIME', 2) };
    case 'NOTIF_KEY_DB_CHECKSUM':
      // The field is longer than the digest, and an implementation may have gone by either.
      return {
        type,
        checksum: reader.bytes(
          'CHECKSUM',
          reader.end - reader.offset === DIGEST_BYTES ? DIGEST_BYTES : CHECKSUM_FIELD_BYTES,
        ),
      };
    default:
      return { type };
  }
}

export function decodeMessage(bytes: Buffer): Message {
  const reader = new FieldReader<string>(bytes);
  const message: Message = { bytes, fields: reader.fields, surplusBytes: 0 };
  try {
    message.header = {
      lengthBytes: reader.uint('Message Length', LENGTH_BYTES),
      version: reader.uint('Interface Version', 1),
      receiver: readId(reader, 'Receiver ID'),
      sender: readId(reader, 'Sender ID'),
      transactionNumber: reader.uint('Transaction Number', 4),
      sequenceNumber: reader.uint('Sequence Number', 2),
      typeCode: reader.uint('Message type', 1),
    };
    message.type = MESSAGE_TYPES[message.header.typeCode];
    message.body = message.type && readBody(reader, message.type);
    message.surplusBytes = message.body ? bytes.length - reader.offset : 0;
  } catch (error) {
    if (!(error instanceof Truncated)) {
      throw error;
    }
  }
  return message;
}

/**
 * How many bytes of a stream make up its first message, once that many are there. A length that is out of range
 * cannot be trusted, so then only the header counts.
 */
export function firstMessageBytes(stream: Buffer): number | undefined {
  if (stream.length < HEADER_BYTES) {
    return undefined;
  }
  const declared = stream.readUInt32BE(0);
  const lengthBytes = isLengthInRange(declared) ? declared : HEADER_BYTES;
  return stream.length >= lengthBytes ? lengthBytes : undefined;
}

export function isLengthInRange(lengthBytes: number): boolean {
  return lengthBytes >= HEADER_BYTES && lengthBytes <= MAX_MESSAGE_BYTES;
}

/** Whether a receiver can tell where the message ends, and so has no reason to wait for more. */
export function isWhole(message: Message | undefined): boolean {
  return (
    message?.body !== undefined &&
    message.surplusBytes === 0 &&
    message.header?.lengthBytes === message.bytes.length
  );
}
