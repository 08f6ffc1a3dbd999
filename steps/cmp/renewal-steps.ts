/** A device that renews its certificate by itself, and says so when that fails (5.5.2.3.2, 5.5.2.3.4). */

import type { Delivery } from '../../src/adapters/syslog-collector.js';
import { DAY_MS } from '../../src/common/units.js';
import type { Application } from '../../src/harness/pki/desk.js';
import { contentOf } from '../../src/harness/pki/journal.js';
import { ADVANCE_CLOCK } from '../../src/harness/ss137/actions.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { inconclusive, judged, ScenarioEnd } from '../../src/harness/verdict.js';
import { isCertRequest } from '../../src/protocols/cmp/message.js';
import * as der from '../../src/protocols/der/write.js';
import { readSyslog } from '../../src/protocols/syslog/check-message.js';
import { SEVERITY } from '../../src/protocols/syslog/message.js';
import { stepsFor } from '../define.js';
import { judgeConfirmed, requestOf } from './client-steps.js';
import type { Enrollee } from './enrollee.js';
import { HOSTILE_ANSWERS } from './hostile-answers.js';

const step = stepsFor<Enrollee>();

const LAST_MINUTE_MS = 60_000;
const ABOUT_RENEWAL = /cert|renew|re-?key|enrol|\bcmp|\bpki|\bkur\b/i;

const isRequest = ({ request }: Application): boolean => request !== undefined && isCertRequest(request);
const isGrave = (delivery: Delivery): boolean =>
  (readSyslog(delivery.bytes).severity ?? 0) <= SEVERITY.warning || /alarm/i.test(contentOf(delivery));

export const RENEWAL_STEPS: StepDefinition<Enrollee>[] = [
  step('the device gets a certificate that is already due for renewal', async (enrollee) => {
    const leftMs = ((enrollee.target.cmp?.renewBeforeDays ?? 0) * DAY_MS) / 2;
    let isFirst = true;
    const certificate = (): { notAfter?: Buffer } => {
      const change = isFirst ? { notAfter: der.time(Date.now() + leftMs) } : {};
      isFirst = false;
      return change;
    };
    const mark = enrollee.desk.inbox.count;
    await enrollee.prompt(enrollee.usualWay, { twist: { certificate } });
    const outcome = judgeConfirmed(enrollee.desk.inbox.since(mark)[0]);
    if (outcome.verdict !== 'pass') {
      throw new ScenarioEnd({ ...outcome, verdict: 'inconclusive' });
    }
  }),
  step('it asks for another by itself, before that one expires', async (enrollee) => {
    const { desk, applications, session, patienceMs } = enrollee;
    const mark = desk.inbox.count - applications.length + 1;
    const clock = new DeviceClock(session);
    const leftMs = (applications[0]?.certificate?.notAfter.timeMs ?? 0) - Date.now() - LAST_MINUTE_MS;
    const waitMs = session.control?.offers(ADVANCE_CLOCK) === true ? leftMs : Math.min(DAY_MS, leftMs);
    const watch = async (timeoutMs: number): Promise<boolean> =>
      (await desk.inbox.awaitItem(mark, timeoutMs, isRequest)) !== undefined;
    const hasAsked = await clock.passUntil(waitMs, patienceMs, watch);
    await desk.inbox.awaitItem(
      mark,
      hasAsked ? patienceMs : 0,
      ({ isConfirmed }) => isConfirmed !== undefined,
    );
    enrollee.adopt(desk.inbox.since(mark + applications.length - 1));
    const outcome = judged(
      hasAsked,
      'a request of its own accord',
      hasAsked ? 'one came' : `none within ${clock.elapsed}`,
    );
    // One that looks less often than daily may still be in time.
    enrollee.report(hasAsked || waitMs === leftMs ? outcome : { ...outcome, verdict: 'warn' });
  }),
  step('the CA refuses a rekey', async (enrollee) => {
    await enrollee.prompt('rekey', { twist: await HOSTILE_ANSWERS['the status rejection']?.(enrollee.pki) });
    requestOf(enrollee.application);
  }),
  step('the device logs an alarm', async (enrollee) => {
    const declared = enrollee.target.logging?.renewalAlarm;
    const found = await enrollee.awaitLog((delivery) =>
      declared === undefined
        ? isGrave(delivery) && ABOUT_RENEWAL.test(contentOf(delivery))
        : new RegExp(declared, 'i').test(contentOf(delivery)),
    );
    const outcome = enrollee.judgeLog(found, 'a warning or an alarm about its certificate');
    const isUnread = !found && declared === undefined && enrollee.logged.some(isGrave);
    enrollee.report(
      isUnread
        ? inconclusive(outcome.expected, `${outcome.observed}; if that is it, declare logging.renewalAlarm`)
        : outcome,
    );
  }),
];
