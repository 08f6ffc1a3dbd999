/** The campaign of tokens. Each is shown in a CONNECT of its own. */

import { randomUUID } from 'node:crypto';
import { ControlError } from '../../adapters/control/channel.js';
import { printable, shorten } from '../../common/text.js';
import { linkEvidence } from '../../harness/sfera/evidence.js';
import { nowSeconds } from '../../harness/sfera/issuer.js';
import type { Party } from '../../harness/sfera/party.js';
import { type Approach, Rig } from '../../harness/sfera/rig.js';
import { NOT_NOW } from '../../protocols/mqtt/frames.js';
import { nameWith, wronglyAccepted } from '../../protocols/symptom.js';
import { whenReady } from '../busy.js';
import type { Campaign } from '../campaign.js';
import { fillLengthCache } from './length-cache.js';
import { mintCase, TOKEN_CASES, type TokenCase, tokenCaseSchema } from './token-cases.js';
import { standingOfToken } from './token-standing.js';

const MAX_QUOTED_CHARACTERS = 80;
const WHOLE_TOKEN_CHARACTERS = 0xffff;
/** A session that the broker has cut cannot be ended, and a campaign would leave thousands of them behind. */
const BRIEFLY: Approach = { login: { properties: { sessionExpiryInterval: 10 } } };

/** Throws when the broker takes no valid token. */
export async function connectValid(rig: Rig): Promise<Party> {
  const party = await whenReady(
    rig.session,
    () => rig.connect(rig.identityOf(), BRIEFLY),
    (caller) => {
      if (!NOT_NOW.includes(caller.connack?.reasonCode ?? 0)) {
        return undefined;
      }
      caller.leave();
      return caller.tell(caller.connack);
    },
  );
  if (!party.wasAccepted) {
    party.leave();
    throw new ControlError(`a valid token got ${party.tell(party.connack)}`);
  }
  return party;
}

export async function checkBroker(rig: Rig): Promise<void> {
  (await connectValid(rig)).leave();
}

function nameOf({ members: [member, second], splice, spelling }: TokenCase): string {
  if (splice || !member) {
    return splice ? 'its text' : (spelling ?? 'no edit');
  }
  return second ? 'several members' : `${member.part} ${printable(member.name.replace(/.*\//, ''))}`;
}

function describe({ members, spelling, keepsSignature, splice }: TokenCase): string[] {
  const parts = [
    ...members.map(({ part, name, json, beside }) => {
      const value = json === undefined ? 'left out' : `set to ${shorten(json, MAX_QUOTED_CHARACTERS)}`;
      return `${name} in its ${part} ${value}${beside ? `, with the valid one ${beside} it` : ''}`;
    }),
    ...(spelling ? [`JSON with ${spelling}`] : []),
    ...(keepsSignature === true ? ['the signature of the valid token'] : []),
    ...(splice
      ? [
          `${splice.removed} characters replaced by "${shorten(splice.text, MAX_QUOTED_CHARACTERS)}", ${splice.at} from its end`,
        ]
      : []),
  ];
  return [printable(`CONNECT with a token that has ${parts.join('; ') || 'no edit'}`)];
}

export const TOKENS: Campaign<TokenCase> = {
  schema: tokenCaseSchema,
  isAddressed: false,
  describe,
  async open(session) {
    const rig = await Rig.open(session);
    fillLengthCache();
    return {
      cases: TOKEN_CASES,
      caseOf: (bytes) => ({
        members: [],
        splice: { at: 0, removed: WHOLE_TOKEN_CHARACTERS, text: bytes.toString('latin1') },
      }),
      async play(input, trace) {
        const clientId = randomUUID();
        const draft = rig.issuer.draft(rig.scope, clientId);
        const minted = mintCase(draft, input, nowSeconds());
        const standing = standingOfToken(minted, input, draft, nowSeconds());
        const party = await rig.connect({ clientId, scope: rig.scope, token: minted.token }, BRIEFLY);
        const observed = party.tell(party.connack);
        trace.sent(nameWith(standing, `a token: ${nameOf(input)}`));
        trace.got(party.connack ? observed : 'no CONNACK');
        party.leave();
        trace.evidence.push(linkEvidence('the DAS-OB', party.link));
        if (party.wasAccepted) {
          return wronglyAccepted(standing, 'a token', observed);
        }
        const isDue = standing.kind === 'valid' && !NOT_NOW.includes(party.connack?.reasonCode ?? 0);
        await (isDue || !party.connack ? checkBroker(rig) : undefined);
        return isDue
          ? {
              kind: 'refused',
              topic: 'a token',
              expected: 'a connection with a token that is valid',
              observed,
            }
          : undefined;
      },
      checkAlive: () => checkBroker(rig),
      rest: () => Promise.resolve(),
    };
  },
};
