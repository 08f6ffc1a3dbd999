/** A dialogue with the application behind a broker, and how to tell whether it has taken a message. */
import type { Packet } from 'mqtt-packet';
import { MESSAGE_STATUS } from '../../../src/harness/sfera/actions.js';
import { messageIn, publishesIn } from '../../../src/harness/sfera/evidence.js';
import { withClaims } from '../../../src/harness/sfera/issuer.js';
import type { Letter } from '../../../src/harness/sfera/party.js';
import { usualTrainOf } from '../../../src/harness/sfera/sfera-target.js';
import type { ParameterType } from '../../../src/harness/suite.js';
import { excused, judged, notRun, type Outcome, ScenarioEnd } from '../../../src/harness/verdict.js';
import { mintToken } from '../../../src/protocols/jwt/mint.js';
import type { PacketOf } from '../../../src/protocols/mqtt/frames.js';
import { CLAIM, ROLE } from '../../../src/protocols/sfera/claims.js';
import {
  answers,
  boardEvent,
  boardReply,
  type Content,
  handshakeRequest,
  has,
  isRefusal,
  journeyRequest,
  trainIdentification,
  trainsIn,
} from '../../../src/protocols/sfera/messages.js';
import { formatTrain, type Scope } from '../../../src/protocols/sfera/topics.js';
import { descendantsOf, type Element, element } from '../../../src/protocols/sfera/xml.js';
import { lookedUp } from '../../define.js';
import { assume, given } from '../outcomes.js';
import { countDeliveries } from './topic-steps.js';
import type { Visit } from './visit.js';

type Fate = NonNullable<Visit['fate']>;
export type Carriage = (xmlVersion: string, report: Element) => Content;

/** The values of JP_Status with which a Journey Profile only says that there is none. */
const NO_PROFILE = ['Unavailable', 'Invalid'];

const CARRIAGES: Record<string, Carriage> = {
  'an event': boardEvent,
  'a reply': (_xmlVersion, report) => boardReply(report),
};
export const CARRIAGE: ParameterType = lookedUp('carriage', /an event|a reply/, CARRIAGES);

export function treeIn(packet: Packet | undefined): Element | undefined {
  const message = packet?.cmd === 'publish' ? messageIn(packet) : undefined;
  return typeof message === 'string' ? undefined : message;
}

async function awaitReply({ it }: Visit, { id }: Letter, timeoutMs: number): Promise<Element | undefined> {
  const isReply = (reply: Element | undefined): boolean => reply !== undefined && answers(reply, id);
  return treeIn(await it.link.awaitPacket(0, timeoutMs, (packet) => isReply(treeIn(packet))));
}

/** A DAS-TS may send requests of its own on the same topic at any time. */
export function repliesTo({ it }: Visit): PacketOf<'publish'>[] {
  return publishesIn(it.link).filter((packet) => treeIn(packet)?.name.includes('Request') !== true);
}

export async function ask(visit: Visit, content: Content): Promise<Element | undefined> {
  const { it, rig } = visit;
  const [letter, topic] = [visit.letterWith(content, it.identity.scope.company), it.topic('B2G')];
  visit.publication = { topic, letter, reader: undefined, answer: await it.publish(topic, letter) };
  return awaitReply(visit, letter, rig.patienceMs);
}

export async function board(visit: Visit, scope: Scope, role: string | undefined): Promise<void> {
  const token = mintToken(withClaims(visit.rig.issuer.draft(scope, visit.deviceId), { [CLAIM.role]: role }));
  const it = await visit.attempt({ clientId: visit.newClientId(), scope, token });
  await visit.requireSubscribed(visit.requireAccepted(it), it.topic('G2B'));
}

/** It says that it is active whatever its token says, and gives in only when that is refused. */
export async function begin(visit: Visit, scope: Scope, role: string | undefined): Promise<void> {
  await board(visit, scope, role);
  if (visit.rig.sfera.answers === true) {
    const reply = await ask(visit, handshakeRequest(true));
    if (role !== ROLE.active && (!reply || isRefusal(reply))) {
      await board(visit, scope, role);
      assume(
        (await ask(visit, handshakeRequest(false))) !== undefined,
        'an answer to the handshake',
        'none came',
      );
    }
  }
}

export const usualTrain = ({ rig: { sfera, scope } }: Visit): Element =>
  trainIdentification(sfera.xmlVersion, scope.company, usualTrainOf(sfera));

function hasUsualProfile({ rig: { sfera, scope } }: Visit, reply: Element | undefined): boolean {
  const trains = descendantsOf(reply, 'JourneyProfile')
    .filter(({ attributes }) => !NO_PROFILE.includes(attributes.JP_Status ?? ''))
    .flatMap(trainsIn);
  return trains.some(
    ({ company, train }) => company === scope.company && formatTrain(train, sfera) === scope.train,
  );
}

/** Nothing when the message has got past the broker, to a DAS-TS that answers. */
async function fateAtBroker(visit: Visit, content: Content): Promise<Fate | undefined> {
  const { it, rig } = visit;
  const { answer } = await visit.publish(
    it.topic('B2G'),
    visit.letterWith(content, it.identity.scope.company),
  );
  if (rig.sfera.answers === true) {
    return answer?.cmd === 'pubcomp' ? undefined : { isTaken: false, observed: it.tell(answer) };
  }
  const isTaken = (await countDeliveries(visit)) > 0;
  return {
    isTaken,
    observed: `it was ${isTaken ? '' : 'not '}delivered to the trackside, after ${it.tell(answer)}`,
  };
}

/** A profile may come in a reply of its own, after a first one. */
export async function fateOfRequest(visit: Visit, trains: Element[]): Promise<Fate> {
  const { it, rig } = visit;
  const early = await fateAtBroker(visit, journeyRequest(...trains));
  if (early) {
    return early;
  }
  const isProfile = (packet: Packet): boolean => hasUsualProfile(visit, treeIn(packet));
  const reply = await awaitReply(visit, given(visit.publication, 'a request').letter, rig.patienceMs);
  const isSettled = !reply || (trains.length === 1 && (isRefusal(reply) || has(reply, 'JourneyProfile')));
  const isTaken =
    (await it.link.awaitPacket(
      0,
      isSettled ? 0 : trains.length === 1 ? rig.patienceMs : rig.graceMs,
      isProfile,
    )) !== undefined;
  return {
    isTaken,
    observed: isTaken ? 'that Journey Profile' : reply ? 'a reply without that Journey Profile' : 'no reply',
  };
}

export async function fateOfReport(visit: Visit, carriage: Carriage): Promise<Fate> {
  const { sfera, session, graceMs } = visit.rig;
  const early = await fateAtBroker(
    visit,
    carriage(sfera.xmlVersion, element('B2G_StatusReport', {}, usualTrain(visit))),
  );
  const { letter, reader } = given(visit.publication, 'a report');
  const status = async (): Promise<Fate | undefined> => {
    const answer =
      session.control?.offers(MESSAGE_STATUS) === true
        ? await session.control.demand(MESSAGE_STATUS, { messageId: letter.id })
        : undefined;
    return (
      answer && {
        isTaken: answer.accepted,
        observed: `message-status says accepted: ${String(answer.accepted)}`,
      }
    );
  };
  const atOnce = early ?? (await status());
  if (atOnce && (early || atOnce.isTaken)) {
    return atOnce;
  }
  const reply = await awaitReply(visit, letter, graceMs);
  const later = reply && isRefusal(reply) ? { isTaken: false, observed: 'an error reply' } : await status();
  if (later) {
    return later;
  }
  if (reply || !visit.it.isConnected) {
    return {
      isTaken: reply !== undefined,
      observed: reply ? 'a reply without an error' : 'the broker disconnected',
    };
  }
  if (reader && (await countDeliveries(visit)) === 0) {
    return { isTaken: false, observed: 'it was not delivered to the trackside' };
  }
  throw new ScenarioEnd(excused(notRun('the report got no answer; add message-status to control.actions')));
}

export function judgeFate({ fate }: Visit, isDue: boolean): Outcome {
  const { isTaken, observed } = given(fate, 'a message');
  return judged(isTaken === isDue, isDue ? 'that it is taken' : 'that it is not taken', observed);
}

export function lastReply(visit: Visit): PacketOf<'publish'> {
  const reply = repliesTo(visit).at(-1);
  assume(reply !== undefined, 'a reply', 'none came');
  return reply;
}
