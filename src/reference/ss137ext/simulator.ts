/** The reference KMC with the key request extension. `railproof serve` offers it as a part of SUBSET-137. */
import type { Simulator } from '../../harness/simulator.js';
import { ss137RulesWith } from '../ss137/alterations.js';
import { startOnline } from '../ss137/embedded.js';
import { EMBEDDED_KMC } from '../ss137/simulator.js';
import { SS137EXT_DEFECTS } from './defects.js';
import { SS137EXT_VARIANTS } from './variants.js';

/** Those of the guideline's example (3.2.1.5). */
const TRACKSIDE = ['016A8064', '016AC00C', '016AC3F4'];

export const SS137EXT_SIMULATOR: Simulator = {
  defects: SS137EXT_DEFECTS,
  variants: SS137EXT_VARIANTS,
  start(alterations) {
    const rules = ss137RulesWith(alterations);
    const ss137ext = { receives: rules.handlesRequests, sends: true, trackside: TRACKSIDE };
    return startOnline([{ ...EMBEDDED_KMC, ss137ext }], rules);
  },
};
