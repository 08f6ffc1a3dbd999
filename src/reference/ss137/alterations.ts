/** The rules that come of the defects and variants of SUBSET-137 and SS137EXT. */
import { applyAlterations } from '../alteration.js';
import { SS137EXT_DEFECTS } from '../ss137ext/defects.js';
import { SS137EXT_VARIANTS } from '../ss137ext/variants.js';
import { SS137_DEFECTS } from './defects/index.js';
import { HONEST_SS137 } from './rules.js';
import type { Rules } from './types.js';
import { SS137_VARIANTS } from './variants.js';

export function ss137RulesWith(alterations: readonly string[]): Rules {
  return applyAlterations(
    HONEST_SS137,
    [...SS137_VARIANTS, ...SS137EXT_VARIANTS, ...SS137_DEFECTS, ...SS137EXT_DEFECTS],
    alterations,
  );
}
