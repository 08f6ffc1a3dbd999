import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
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
