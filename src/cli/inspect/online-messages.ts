/** SUBSET-137 messages, in binary or in hexadecimal, and the TEXT of a key request, for `railproof inspect`. */
import { SetupError } from '../../common/errors.js';
import { decodeText } from '../../common/read-text-file.js';
import { parseHex } from '../../protocols/bytes.js';
import { formatDump } from '../../protocols/fields.js';
import { kindOfFile } from '../../protocols/ss114/medium-names.js';
import { INTERFACE_VERSION as OFFLINE_VERSION } from '../../protocols/ss114/messages.js';
import { checkMessage } from '../../protocols/ss137/check-message.js';
import { decodeMessage, firstMessageBytes, isLengthInRange, isWhole } from '../../protocols/ss137/decode.js';
import { dumpRows, messageTitle } from '../../protocols/ss137/describe.js';
import { HEADER_BYTES, INTERFACE_VERSION, MAX_MESSAGE_BYTES } from '../../protocols/ss137/messages.js';
import { checkText, describeWish, textRows } from '../../protocols/ss137ext/check-text.js';
import { PREFIX, parseText } from '../../protocols/ss137ext/text.js';
import type { InputFile } from './input.js';
import type { Inspected } from './inspected.js';

const MAX_MESSAGES = 10_000;

/** As xxd, `hexdump -C` and Wireshark write it: an offset, up to 16 octets, and the same as text. */
const DUMP_START = /^(0{7,8}: |0{4,8} {2,3}[\da-f]{2} )/i;
const DUMP_LINE = /^[\da-f]{4,8}(?:: | {2,3})((?:[\da-f]{2} ?){1,8}(?: ?(?:[\da-f]{2} ?){1,8})?)/i;

/** One fault is allowed for, but no more: what is not a message may be a private key, which must not be shown. */
function looksLikeMessage(bytes: Buffer): boolean {
  const { header, type } = decodeMessage(bytes.subarray(0, HEADER_BYTES));
  if (!header || header.version === OFFLINE_VERSION) {
    return false;
  }
  const hasOwnLength = header.lengthBytes === bytes.length;
  return header.version === INTERFACE_VERSION
    ? hasOwnLength || header.lengthBytes <= MAX_MESSAGE_BYTES
    : hasOwnLength && type !== undefined;
}

function textOf({ bytes, path }: InputFile): string | undefined {
  try {
    return decodeText(bytes, path);
  } catch (error) {
    if (error instanceof SetupError) {
      return undefined;
    }
    throw error;
  }
}

/** A line may be a comment, or begin with a word such as its direction. A message may run over several lines. */
function hexIn(text: string): Buffer | undefined {
  const written = text.split(/\r\n?|\n/);
  if (DUMP_START.test(text)) {
    return parseHex(written.map((line) => DUMP_LINE.exec(line)?.[1] ?? '').join(' '));
  }
  const lines = written.map((line) => line.replace(/#.*/, '').trim());
  return parseHex(lines.map((line) => (parseHex(line) ? line : line.replace(/^\S+\s/, ''))).join(' '));
}

/** What follows a length that cannot be trusted belongs to that message. So does less than a header, if the message is not whole without it. */
function splitStream(stream: Buffer, path: string): Buffer[] {
  const messages: Buffer[] = [];
  for (let rest = stream; rest.length > 0; rest = rest.subarray(messages.at(-1)?.length)) {
    const lengthBytes = firstMessageBytes(rest) ?? rest.length;
    const first = rest.subarray(0, lengthBytes);
    const hasSuccessor =
      rest.length > lengthBytes &&
      isLengthInRange(rest.readUInt32BE(0)) &&
      (rest.length >= lengthBytes + HEADER_BYTES || isWhole(decodeMessage(first)));
    if (messages.push(hasSuccessor ? first : rest) > MAX_MESSAGES) {
      throw new SetupError('bad-file', `${path} holds more than ${MAX_MESSAGES} messages`);
    }
  }
  return messages;
}

function inspectText(path: string, text: Buffer): Inspected {
  const [wish, rows] = [parseText(text), textRows(text)];
  return {
    path,
    kind: 'ss137ext-text',
    noun: 'TEXT field',
    summary: `TEXT of ${text.length} bytes, ${wish ? `which asks for ${describeWish(wish)}` : 'which counts as free text'}`,
    details: { request: wish ?? null },
    rows,
    dump: rows.length > 0 ? formatDump(rows) : undefined,
    findings: checkText(text),
  };
}

function inspectMessage(path: string, bytes: Buffer, index: number, count: number): Inspected[] {
  const message = decodeMessage(bytes);
  const { body } = message;
  const rows = dumpRows(message, true);
  const own: Inspected = {
    path,
    kind: 'ss137-message',
    noun: 'message',
    summary: `${count > 1 ? `message ${index + 1} of ${count}, ` : ''}${messageTitle(message)}, ${bytes.length} bytes`,
    details: { index, type: message.type ?? null },
    rows,
    dump: formatDump(rows),
    findings: checkMessage(message),
  };
  const isExtended =
    body?.type === 'CMD_REQUEST_KEY_OPERATION' && body.text.subarray(0, PREFIX.length).toString() === PREFIX;
  return isExtended ? [own, inspectText(path, body.text)] : [own];
}

/** Empty for a file that holds neither. */
export function inspectOnline(file: InputFile): Inspected[] {
  const { path, name, bytes } = file;
  if (kindOfFile(name)) {
    return [];
  }
  const text = looksLikeMessage(bytes) ? undefined : textOf(file)?.trim();
  if ((text ?? bytes.toString('latin1')).slice(0, PREFIX.length).toUpperCase() === PREFIX) {
    return [inspectText(path, text === undefined ? bytes : Buffer.from(text))];
  }
  const stream = text === undefined ? bytes : hexIn(text);
  const messages = stream && looksLikeMessage(stream) ? splitStream(stream, path) : [];
  return messages.flatMap((message, index) => inspectMessage(path, message, index, messages.length));
}
