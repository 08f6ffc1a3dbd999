/** The SUBSET-137 device that a target file describes, for `railproof serve`. */
import type { ServeOptions, Service } from '../../harness/simulator.js';
import { speaksSs137 } from '../../harness/ss137/ss137-target.js';
import type { Target } from '../../harness/target/schema.js';
import { rulesWith } from '../services/alterations.js';
import { servedStationOf } from '../ss114/simulator.js';
import { isToldToCall, placesOf } from '../tls/simulator.js';
import { ss137RulesWith } from './alterations.js';
import { OnlineEntity } from './entity/entity.js';
import type { KeyDatabase } from './entity/types.js';
import { OnlineKmc } from './kmc/kmc.js';

const onlineDatabases = new WeakMap<Target, KeyDatabase>();

/** An entity with both interfaces has one. */
export function servedDatabaseOf(target: Target): KeyDatabase {
  const database = servedStationOf(target)?.database ?? onlineDatabases.get(target) ?? { keys: new Map() };
  onlineDatabases.set(target, database);
  return database;
}

/** It is the TLS device of the target file too. */
export async function serve(
  target: Target,
  { alterations, log }: ServeOptions,
): Promise<Service | undefined> {
  const { online, control, ss137ext } = target;
  if (!online || !speaksSs137(target)) {
    return undefined;
  }
  const rules = { ...ss137RulesWith(alterations), handlesRequests: ss137ext?.receives ?? 'manual' };
  const device =
    target.role === 'kmc'
      ? new OnlineKmc(target, rules, log, { callsIdly: true })
      : new OnlineEntity(target, rules, log, servedDatabaseOf(target));
  const tls = await device.start(rulesWith(alterations));
  // A KMC that takes orders calls when it has something to send.
  if (online.listen && !isToldToCall(target) && control?.actions.includes('order') !== true) {
    tls.keepCalling(online.listen);
  }
  return {
    places: placesOf(target, tls),
    control: (request) => device.control(request),
    stop: () => device.stop(),
  };
}
