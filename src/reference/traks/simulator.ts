/** Starts the reference prototype of TRAKS, embedded or as `railproof serve`. */
import { firstAnswer, type Simulator } from '../../harness/simulator.js';
import { TRAKS_ENCODING, TRAKS_PARTS } from '../../harness/target/traks-schema.js';
import { applyAlterations, inPosition } from '../alteration.js';
import { type Embedded, startEmbedded } from '../embedded.js';
import { embedOnline } from '../ss137/embedded.js';
import { HONEST_SS137 } from '../ss137/rules.js';
import { servedDatabaseOf } from '../ss137/serve.js';
import { TRAKS_DEFECTS } from './defects.js';
import { controlOfPrototype } from './prototype.js';
import { HONEST_TRAKS, type Rules } from './rules.js';
import { TRAKS_VARIANTS } from './variants.js';

/** Beside the prototype stands an RBC that knows only SUBSET-114 and SUBSET-137. */
const LEGACY_RBC = {
  name: 'Reference prototype of TRAKS (experimental)',
  role: 'rbc',
  etcsId: '010000A9',
  maxKeys: 10,
} as const;

function rulesWith(alterations: readonly string[]): Rules {
  return applyAlterations(HONEST_TRAKS, [...TRAKS_VARIANTS, ...TRAKS_DEFECTS], alterations);
}

async function embed(directory: string, rules: Rules): Promise<Embedded> {
  const rbc = await embedOnline(
    directory,
    { ...LEGACY_RBC, actions: ['traks', 'read-medium'] },
    HONEST_SS137,
  );
  const prototype = { control: controlOfPrototype(rules, () => rbc.database?.keys.values() ?? []) };
  const encoding = rules.declaresEncoding ? TRAKS_ENCODING : undefined;
  return {
    ...rbc,
    target: { ...rbc.target, traks: { parts: [...TRAKS_PARTS], encoding } },
    control: (request) => firstAnswer([prototype, rbc], request),
  };
}

export const TRAKS_SIMULATOR: Simulator = {
  defects: inPosition('prototype', TRAKS_DEFECTS),
  variants: inPosition('prototype', TRAKS_VARIANTS),
  start: (alterations) => startEmbedded([(directory) => embed(directory, rulesWith(alterations))]),
  serve: (target, { alterations }) =>
    Promise.resolve(
      target.traks && {
        places: ['as a prototype of TRAKS (experimental)'],
        control: controlOfPrototype(rulesWith(alterations), () => servedDatabaseOf(target).keys.values()),
        stop: () => Promise.resolve(),
      },
    ),
};
