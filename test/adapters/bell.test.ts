import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { dial, listen } from '../../src/adapters/tcp.js';
import { Bell } from '../../src/common/bell.js';

const AN_HOUR_MS = 3_600_000;

test('a ring wakes all who wait, and is not kept for those who come later', async () => {
  const bell = new Bell(new AbortController().signal);
  const waits = [bell.wait(AN_HOUR_MS), bell.wait(AN_HOUR_MS)];
  bell.ring();
  expect(await Promise.all(waits)).toEqual([true, true]);
  expect(await bell.wait(1)).toBe(false);
});

test('the signal ends every wait, through one listener', async () => {
  const stopper = new AbortController();
  const waits = Array.from({ length: 20 }, () => new Bell(stopper.signal).wait(AN_HOUR_MS));
  expect(getEventListeners(stopper.signal, 'abort')).toHaveLength(1);
  stopper.abort();
  expect(await Promise.all(waits)).not.toContain(false);
  expect(await new Bell(stopper.signal).wait(AN_HOUR_MS)).toBe(true);
});

test('each wait ends at its own deadline, and none early', async () => {
  const { signal } = new AbortController();
  const [long, startMs] = [new Bell(signal), performance.now()];
  const longWait = long.wait(AN_HOUR_MS);
  await Promise.all(
    [60, 20, 40].map(async (timeoutMs) => {
      expect(await new Bell(signal).wait(timeoutMs)).toBe(false);
      expect(performance.now() - startMs).toBeGreaterThanOrEqual(timeoutMs);
    }),
  );
  long.ring();
  expect(await longWait).toBe(true);
});

test('a wait outlives an earlier deadline that was not needed', async () => {
  const { signal } = new AbortController();
  const [early, startMs] = [new Bell(signal), performance.now()];
  const waits = [early.wait(5), new Bell(signal).wait(30)];
  early.ring();
  expect(await Promise.all(waits)).toEqual([true, false]);
  expect(performance.now() - startMs).toBeGreaterThanOrEqual(30);
});

test('a wait keeps the process alive, but only while it lasts', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const bell = new Bell(new AbortController().signal);
  for (let round = 0; round < 2; round++) {
    const before = timers();
    const wait = bell.wait(AN_HOUR_MS);
    expect(timers()).toBe(before + 1);
    bell.ring();
    expect(timers()).toBe(before);
    await wait;
  }
});

test('a wait may be longer than a timer of Node', async () => {
  const warnings = [];
  const note = ({ name }) => warnings.push(name);
  process.on('warning', note);
  const { signal } = new AbortController();
  const long = new Bell(signal);
  const wait = long.wait(1000 * AN_HOUR_MS);
  await new Bell(signal).wait(10);
  await new Bell(signal).wait(10);
  long.ring();
  process.off('warning', note);
  expect([await wait, warnings]).toEqual([true, []]);
});

test('an answer from this thread counts, however long the thread was held up', async () => {
  const { signal } = new AbortController();
  const listener = await listen({ host: '127.0.0.1', port: 0 }, (socket) => socket.pipe(socket));
  const [bell, socket] = [new Bell(signal), await dial(listener.address, AN_HOUR_MS, signal)];
  socket.on('data', bell.ring.bind(bell));
  const wait = bell.wait(1);
  socket.write('?');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  expect(await wait).toBe(true);
  socket.destroy();
  await listener.close();
});
