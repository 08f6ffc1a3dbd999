/** The status that a PKI gives a certificate, which may take it a moment to publish, or a day (5.7.1.5). */

import { setTimeout as delay } from 'node:timers/promises';
import { DAY_MS } from '../../src/common/units.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import { excused, inconclusive, judged, type Outcome } from '../../src/harness/verdict.js';
import { toHex } from '../../src/protocols/bytes.js';
import { CAN_WAIT_LONG } from '../conditions.js';
import type { Customer } from './customer.js';

const TOLERANCE_MS = 60_000;
const STATUSES = ['good', 'revoked', 'unknown'];

/** Of the certificate that the scenario is about. It is asked for a second time after the grace time. */
export async function judgeStatus(customer: Customer, wanted: 'good' | 'revoked'): Promise<Outcome> {
  const { subject, graceMs } = customer;
  if (!subject) {
    throw new Error('no step has chosen a certificate');
  }
  const first = await customer.statusOf(subject);
  const status = first === wanted ? first : await delay(graceMs).then(() => customer.statusOf(subject));
  const expected = `the status ${wanted} for ${toHex(subject.serialNumber.content)}`;
  return STATUSES.includes(status)
    ? judged(status === wanted, expected, status)
    : inconclusive(expected, status);
}

export async function judgeRevocation(customer: Customer): Promise<Outcome> {
  const { session } = customer.applicant;
  const atOnce = await judgeStatus(customer, 'revoked');
  if (atOnce.verdict !== 'fail') {
    return atOnce;
  }
  const excuse = CAN_WAIT_LONG(session.target);
  if (excuse) {
    return excused({ ...excuse, reason: `the revocation is not published at once, so ${excuse.reason}` });
  }
  await new DeviceClock(session).passUntil(DAY_MS + TOLERANCE_MS, 0);
  return judgeStatus(customer, 'revoked');
}
