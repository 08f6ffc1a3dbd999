/**
 * mqtt-packet keeps the encoding of every Remaining Length that it meets, and each pins a page of Node's pool of
 * buffers. A long campaign meets thousands. Met all at once, they share a few pages.
 */
import type { Writable } from 'node:stream';
import { writeToStream } from 'mqtt-packet';

const CACHED_LENGTHS = 16_384;

let isFilled = false;

export function fillLengthCache(): void {
  if (isFilled) {
    return;
  }
  isFilled = true;
  const octets = Buffer.alloc(CACHED_LENGTHS);
  // It needs no more of a stream, and a true one would copy each packet.
  const nowhere = { write: () => true } as unknown as Writable;
  for (let length = 0; length < CACHED_LENGTHS; length++) {
    const payload = octets.subarray(0, length);
    writeToStream({ cmd: 'publish', topic: '', payload, qos: 0, dup: false, retain: false }, nowhere);
  }
}
