/** The positions that a device takes in SUBSET-137, each with the party that the harness then plays. */

import { ControlError } from '../../src/adapters/control/channel.js';
import { causeOf, SetupError } from '../../src/common/errors.js';
import { Rig, type Role } from '../../src/harness/ss137/rig.js';
import type { Condition, Diagnosis, Position, Session, StepDefinition } from '../../src/harness/suite.js';
import { allOf } from '../conditions.js';
import { CALL_STEPS } from './call-steps.js';
import { CARE_STEPS } from './care-steps.js';
import { CHANGE_STEPS } from './change-steps.js';
import { COMMAND_STEPS } from './command-steps.js';
import { conditionsFor, HAS_CERTIFICATES, isOneOf, needsAddress, TAKES_ORDERS } from './conditions.js';
import { DISTRIBUTION_STEPS } from './distribution-steps.js';
import { makeFirstContact } from './first-contact.js';
import { INTER_KMC_STEPS } from './inter-kmc-steps.js';
import { KEY_STEPS } from './key-steps.js';
import { NUMBERING_STEPS } from './numbering-steps.js';
import { OFFLINE_STEPS } from './offline-steps.js';
import { OVERLAP_STEPS } from './overlap-steps.js';
import { SS137_PARAMETERS } from './parameters.js';
import { REPORT_STEPS } from './report-steps.js';
import { SESSION_STEPS } from './session-steps.js';
import { Stage } from './stage.js';
import { TIME_STEPS } from './time-steps.js';

const OF_SESSIONS = [...SESSION_STEPS, ...TIME_STEPS, ...NUMBERING_STEPS];
const OF_FOLLOWERS = [...OF_SESSIONS, ...COMMAND_STEPS, ...KEY_STEPS];
const OF_DELIVERIES = [...DISTRIBUTION_STEPS, ...OVERLAP_STEPS];
const BETWEEN_KMCS = [...INTER_KMC_STEPS, ...REPORT_STEPS];
const OF_LEADERS = [...OF_SESSIONS, ...OF_DELIVERIES, ...CHANGE_STEPS, ...CARE_STEPS];

export const IS_KMC: Condition = isOneOf('a KMC', 'kmc');

/** Positions that have the same counterpart share their first contact. */
async function meet(session: Session, role: Role): Promise<{ rig: Rig; diagnoses: Diagnosis[] }> {
  const rig = await Rig.open(session);
  return {
    rig,
    diagnoses: await session.once(`first contact as ${role}`, () => makeFirstContact(rig, role)),
  };
}

/** Says why a position cannot be played with a device that does answer in another. Throws if it answers in none. */
async function obstacleTo(session: Session, role: Role): Promise<string | undefined> {
  try {
    await meet(session, role);
    return undefined;
  } catch (error) {
    const rig = await Rig.open(session);
    const isTrouble = error instanceof ControlError || error instanceof SetupError;
    for (const other of isTrouble ? (['caller', 'onboard'] as const) : []) {
      if (rig.find(other) && (await meet(session, other).catch(() => undefined))) {
        return causeOf(error);
      }
    }
    throw error;
  }
}

export function positionAs(
  tag: string,
  role: Role,
  condition: Condition,
  steps: StepDefinition<Stage>[],
): Position<Stage> {
  return {
    tag,
    condition,
    conditions: conditionsFor(role),
    parameters: SS137_PARAMETERS,
    steps,
    async open(session) {
      const obstacle = await obstacleTo(session, role);
      const rig = await Rig.open(session);
      return {
        createWorld: (context) => new Stage(rig, role, context),
        conclude: (stage) => stage.conclude(),
        lost: () => obstacle ?? rig.lost,
      };
    },
  };
}

function examined(position: Position<Stage>, role: Role): Position<Stage> {
  return { ...position, examine: async (session) => (await meet(session, role)).diagnoses };
}

const entity = (tag: string, condition: Condition, steps: StepDefinition<Stage>[]): Position<Stage> =>
  positionAs(tag, 'home', allOf(condition, needsAddress('home')), steps);

const kmc = (
  tag: string,
  role: Role,
  conditions: Condition[],
  steps: StepDefinition<Stage>[],
): Position<Stage> =>
  examined(positionAs(tag, role, allOf(IS_KMC, needsAddress(role), ...conditions), steps), role);

export const SS137_POSITIONS: Position<Stage>[] = [
  entity('trackside', isOneOf('an RBC or an RIU', 'rbc', 'riu'), OF_FOLLOWERS),
  entity('onboard', isOneOf('an on-board unit', 'obu'), [...OF_FOLLOWERS, ...CALL_STEPS]),
  examined(
    entity('entity', isOneOf('an OBU, an RBC or an RIU', 'obu', 'rbc', 'riu'), [
      ...OF_FOLLOWERS,
      ...OFFLINE_STEPS,
    ]),
    'home',
  ),
  kmc('kmc-to-trackside', 'trackside', [TAKES_ORDERS], OF_LEADERS),
  kmc('kmc-to-onboard', 'onboard', [], OF_LEADERS),
  // 4.3.1.6: no pre-shared key between KMCs.
  kmc('calling-kmc', 'callee', [HAS_CERTIFICATES, TAKES_ORDERS], [...OF_LEADERS, ...BETWEEN_KMCS]),
  kmc('called-kmc', 'caller', [HAS_CERTIFICATES], [...OF_FOLLOWERS, ...OF_DELIVERIES, ...BETWEEN_KMCS]),
];
