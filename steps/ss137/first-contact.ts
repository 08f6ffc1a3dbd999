/** One valid session with a device: a run needs it to start, and `doctor` wants it to go well. */

import { ControlError } from '../../src/adapters/control/channel.js';
import { scratchContext } from '../../src/harness/scratch-context.js';
import { unreachable } from '../../src/harness/session.js';
import type { Rig, Role } from '../../src/harness/ss137/rig.js';
import type { Diagnosis } from '../../src/harness/suite.js';
import { ScenarioEnd } from '../../src/harness/verdict.js';
import { RESPONSE } from '../../src/protocols/ss137/messages.js';
import { learnChecksum } from './checksum-probe.js';
import { judgeRelay, WITHHOLDERS } from './database.js';
import { awaitInit, exchangeOn, harmlessRequest, isAccepted } from './follower.js';
import { Stage } from './stage.js';

const NO_SESSION =
  'check tls.credentials, homeKmc, tls.peer and ss137.onboard; for a bare TLS peer, set ss137.enabled to false';

const MENDS: Partial<Record<number, string>> = {
  [RESPONSE.wrongSender]: '; set homeKmc or tls.peer to the KMC that the device expects',
  [RESPONSE.wrongReceiver]: '; set etcsId to the identity that the device has',
};

/** No time is set for passing a key on, so a key is missed only in a KMC that has shown itself prompt. */
async function learnRelay(stage: Stage): Promise<Diagnosis> {
  const { keys, domain, rig } = stage;
  await keys.command({ type: 'CMD_ADD_KEYS', requests: [keys.newKey()] });
  await judgeRelay(stage);
  const ok = domain.party('onboard').requestsOf('CMD_ADD_KEYS').length > 0;
  if (!ok) {
    WITHHOLDERS.add(rig);
  }
  return { ok, text: `it ${ok ? 'passes a key' : 'has passed no key'} on to ${keys.recipient}` };
}

async function converse(stage: Stage): Promise<Diagnosis[]> {
  const { harness } = stage.counterpart.parties;
  if (stage.role === 'onboard') {
    await stage.domain.register(harness);
  }
  const conversation = await stage.connect({ isCaused: stage.role !== 'onboard' });
  conversation.send(conversation.init);
  const init = await awaitInit(conversation);
  if (!init.message) {
    throw new ControlError(`no NOTIF_SESSION_INIT for ${harness}: ${init.text}; ${NO_SESSION}`);
  }
  const started = {
    ok: true,
    text: `it starts a session ${stage.counterpart.switchboard ? 'when it calls' : 'when it is called by'} ${harness}`,
  };
  if (stage.deviceLeads) {
    return [started];
  }
  const request = harmlessRequest(stage);
  const reply = await exchangeOn(stage, conversation, request);
  const body = reply.message?.body;
  const mend = body?.type === 'NOTIF_RESPONSE' ? MENDS[body.response] : undefined;
  // Every scenario would only show the same mistake in the target file.
  if (mend !== undefined) {
    throw new ControlError(`a valid request got ${reply.text}${mend}`);
  }
  const answered = { ok: isAccepted(reply, request), text: `${request.type} got ${reply.text}` };
  return [started, answered, await (stage.role === 'home' ? learnChecksum(stage) : learnRelay(stage))];
}

/** Throws when no session starts. */
export async function makeFirstContact(rig: Rig, role: Role): Promise<Diagnosis[]> {
  const stage = new Stage(rig, role, scratchContext());
  try {
    const diagnoses = await converse(stage);
    await stage.conclude();
    const findings = stage.recorder.outcomes.map(({ clause, verdict, expected, observed }) => ({
      ok: verdict !== 'fail',
      text: `${clause ?? ''}: expected ${expected}; observed ${observed}`,
    }));
    return [...diagnoses, ...findings];
  } catch (error) {
    await stage.conclude().catch(() => undefined);
    if (error instanceof ScenarioEnd && error.outcome.verdict === 'not-run') {
      return [{ ok: false, text: error.message }];
    }
    throw error instanceof ScenarioEnd ? unreachable(rig.session.target, error.message) : error;
  }
}
