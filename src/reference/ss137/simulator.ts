/** Starts the SUBSET-137 reference devices, embedded or as `railproof serve`. */
import type { Simulator } from '../../harness/simulator.js';
import { ss137RulesWith } from './alterations.js';
import { SS137_DEFECTS } from './defects/index.js';
import { type EmbeddedDevice, startOnline } from './embedded.js';
import { SS137_VARIANTS } from './variants.js';

const OF_ALL = ['restart', 'advance-clock'];

export const EMBEDDED_KMC: EmbeddedDevice = {
  name: 'Reference KMC',
  role: 'kmc',
  etcsId: '05000001',
  actions: [...OF_ALL, 'connect', 'register-entity', 'order', 'key-status', 'database-status', 'key-request'],
};

/** Together they meet the conditions of every scenario. The first that a scenario applies to plays it. */
const LINE_UP: EmbeddedDevice[] = [
  {
    name: 'Reference RBC',
    role: 'rbc',
    etcsId: '010000A9',
    maxKeys: 600,
    actions: [...OF_ALL, 'list-keys', 'read-medium'],
  },
  { name: 'Reference OBU', role: 'obu', etcsId: '0200C0DE', actions: [...OF_ALL, 'connect', 'corrupt-key'] },
  EMBEDDED_KMC,
];

export const SS137_SIMULATOR: Simulator = {
  defects: SS137_DEFECTS,
  variants: SS137_VARIANTS,
  start: (alterations) => startOnline(LINE_UP, ss137RulesWith(alterations)),
  // A served device has the interfaces and defects of other suites too, which a run need not load.
  serve: async (target, options) => (await import('./serve.js')).serve(target, options),
};
