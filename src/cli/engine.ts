/** Sets V8 up for commands that run much code once or twice, and end within minutes. */
import { setFlagsFromString } from 'node:v8';

/** Later releases of V8 count calls, and complain of this flag. */
const HAS_INTERRUPT_BUDGET = process.versions.node.startsWith('20.');

/** By default, the optimiser takes a sixth of a run's processor time, and wins little of it back. */
export function optimiseLess(): void {
  setFlagsFromString('--no-turbo-inlining');
  if (HAS_INTERRUPT_BUDGET) {
    setFlagsFromString('--interrupt-budget=400000');
  }
}

/** By default a heap may grow to four times what is in use, and a run of all suites has one for each thread. */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=50');
}
