/** Every suite, in the order in which they run. Their code is loaded when it is needed, which keeps a start quick. */

import { withFuzzing } from '../steps/fuzz.js';
import { CMP_ACTIONS, STATUS_ACTIONS, TIME_ACTIONS } from './harness/pki/actions.js';
import { SFERA_ACTIONS } from './harness/sfera/actions.js';
import { notesOnSfera } from './harness/sfera/sfera-target.js';
import { SS114_ACTIONS } from './harness/ss114/actions.js';
import { SS137_ACTIONS, SS137EXT_ACTIONS } from './harness/ss137/actions.js';
import { definePosition, positionsIn, type Suite } from './harness/suite.js';
import { TLS_ACTIONS } from './harness/tls/actions.js';
import { TRAKS_ACTION } from './harness/traks/actions.js';

const VECTORS: Suite = {
  id: 'vectors',
  internal: true,
  actions: [],
  loadPositions: async () => [definePosition((await import('../steps/vectors/position.js')).CODEC_POSITION)],
  loadSimulator: async () => (await import('./reference/vectors/simulator.js')).VECTORS_SIMULATOR,
};

/** The suite that `railproof media export` puts on a medium. */
export const SS114: Suite = {
  id: 'ss114',
  secondsPerScenario: 0.03,
  actions: SS114_ACTIONS,
  loadPositions: async () => [
    definePosition((await import('../steps/ss114/entity/position.js')).ENTITY_POSITION),
    definePosition((await import('../steps/ss114/kmc/position.js')).KMC_POSITION),
  ],
  loadSimulator: async () => (await import('./reference/ss114/simulator.js')).SS114_SIMULATOR,
};

const SS137_NOTE =
  'SUBSET-137 was tested as issue 1.0.0 over the TLS of SUBSET-146. Issue 4.0.0 has not been compared.';

const SS137: Suite = {
  id: 'ss137',
  secondsPerScenario: 0.5,
  note: SS137_NOTE,
  actions: SS137_ACTIONS,
  loadPositions: async () => (await import('../steps/ss137/position.js')).SS137_POSITIONS.map(definePosition),
  loadSimulator: async () => (await import('./reference/ss137/simulator.js')).SS137_SIMULATOR,
};

const SS137EXT: Suite = {
  id: 'ss137ext',
  family: SS137.id,
  note: SS137_NOTE,
  actions: SS137EXT_ACTIONS,
  loadPositions: async () =>
    (await import('../steps/ss137ext/position.js')).SS137EXT_POSITIONS.map(definePosition),
  loadSimulator: async () => (await import('./reference/ss137ext/simulator.js')).SS137EXT_SIMULATOR,
};

const TLS: Suite = {
  id: 'tls',
  secondsPerScenario: 0.07,
  actions: TLS_ACTIONS,
  loadPositions: async () => (await import('../steps/tls/position.js')).TLS_POSITIONS.map(definePosition),
  loadSimulator: async () => (await import('./reference/tls/simulator.js')).TLS_SIMULATOR,
};

const CMP: Suite = {
  id: 'cmp',
  secondsPerScenario: 0.9,
  actions: CMP_ACTIONS,
  loadPositions: async () => positionsIn((await import('../steps/cmp/position.js')).CMP_POSITIONS),
  loadSimulator: async () => (await import('./reference/services/simulators.js')).SIMULATORS.cmp,
};

const OCSP: Suite = {
  id: 'ocsp',
  secondsPerScenario: 0.1,
  actions: STATUS_ACTIONS,
  loadPositions: async () => positionsIn((await import('../steps/ocsp/position.js')).OCSP_POSITIONS),
  loadSimulator: async () => (await import('./reference/services/simulators.js')).SIMULATORS.ocsp,
};

const CRL: Suite = {
  id: 'crl',
  actions: STATUS_ACTIONS,
  loadPositions: async () => positionsIn((await import('../steps/crl/position.js')).CRL_POSITIONS),
  loadSimulator: async () => (await import('./reference/services/simulators.js')).SIMULATORS.crl,
};

const LOGGING: Suite = {
  id: 'logging',
  actions: [],
  loadPositions: async () => [definePosition((await import('../steps/logging/position.js')).SENDER_POSITION)],
  loadSimulator: async () => (await import('./reference/services/simulators.js')).SIMULATORS.logging,
};

const TIME: Suite = {
  id: 'time',
  actions: TIME_ACTIONS,
  loadPositions: async () => positionsIn((await import('../steps/time/position.js')).TIME_POSITIONS),
  loadSimulator: async () => (await import('./reference/services/simulators.js')).SIMULATORS.time,
};

const SFERA: Suite = {
  id: 'sfera',
  secondsPerScenario: 0.1,
  note: 'SFERA was tested as Appendix B of edition 2 of IRS 90940. Edition 3 has not been compared.',
  notesOn: notesOnSfera,
  actions: SFERA_ACTIONS,
  loadPositions: async () => positionsIn((await import('../steps/sfera/position.js')).SFERA_POSITIONS),
  loadSimulator: async () => (await import('./reference/sfera/simulator.js')).SFERA_SIMULATOR,
};

const TRAKS: Suite = {
  id: 'traks',
  note: 'TRAKS is an experimental profile after a research paper, and counts for no total of clauses.',
  isOptedIn: ({ traks }) => traks !== undefined,
  actions: [TRAKS_ACTION],
  loadPositions: async () => [
    definePosition((await import('../steps/traks/position.js')).PROTOTYPE_POSITION),
  ],
  loadSimulator: async () => (await import('./reference/traks/simulator.js')).TRAKS_SIMULATOR,
};

function fuzzable(suite: Suite): Suite {
  return { ...suite, loadPositions: async () => (await suite.loadPositions()).map(withFuzzing) };
}

export const SUITES: readonly Suite[] = [
  VECTORS,
  SS114,
  SS137,
  SS137EXT,
  TLS,
  CMP,
  OCSP,
  CRL,
  LOGGING,
  TIME,
  SFERA,
  TRAKS,
].map(fuzzable);
