/** Every defect of the reference SUBSET-137 devices. */

import type { Ss137Defect } from '../types.js';
import { CARE_DEFECTS } from './care.js';
import { CHECK_DEFECTS } from './checks.js';
import { COMMAND_DEFECTS } from './commands.js';
import { DISTRIBUTION_DEFECTS } from './distribution.js';
import { ENTITY_DEFECTS } from './entity.js';
import { INTER_KMC_DEFECTS } from './inter-kmc.js';
import { NUMBERING_DEFECTS } from './numbering.js';
import { RARE_DEFECTS } from './rare.js';
import { REPORT_DEFECTS } from './reports.js';
import { START_DEFECTS } from './start.js';

export const SS137_DEFECTS: Ss137Defect[] = [
  ...START_DEFECTS,
  ...NUMBERING_DEFECTS,
  ...CHECK_DEFECTS,
  ...REPORT_DEFECTS,
  ...COMMAND_DEFECTS,
  ...ENTITY_DEFECTS,
  ...DISTRIBUTION_DEFECTS,
  ...CARE_DEFECTS,
  ...INTER_KMC_DEFECTS,
  ...RARE_DEFECTS,
  {
    id: 'ss137/mute',
    summary: 'completes TLS, and then sends nothing',
    position: 'trackside',
    breaks: [],
    idle: true,
    alter: () => ({ encode: () => [] }),
  },
];
