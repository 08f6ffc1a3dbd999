/** What the steps of all positions share. */

import type { Schema } from '../../src/adapters/sfera/schema.js';
import { printable } from '../../src/common/text.js';
import { inconclusive, judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { maskTokens } from '../../src/protocols/mqtt/describe.js';
import { checkHeader } from '../../src/protocols/sfera/check-header.js';
import type { Element } from '../../src/protocols/sfera/xml.js';

/** For what the appendix does not clearly demand: a failure becomes a warning. */
export function advised(outcome: Outcome): Outcome {
  return outcome.verdict === 'fail' ? { ...outcome, verdict: 'warn' } : outcome;
}

/** Ends the scenario without a verdict on the device, unless a part of its set-up has worked. */
export function assume(isSo: boolean, expected: string, observed: string): asserts isSo {
  if (!isSo) {
    throw new ScenarioEnd(inconclusive(expected, observed));
  }
}

/** What an earlier step must have left. */
export function given<Value>(value: Value | undefined, name: string): Value {
  if (value === undefined) {
    throw new Error(`no earlier step has given ${name}`);
  }
  return value;
}

export function judgeHeader(message: Element | string, options?: { needsRecipient: boolean }): Outcome {
  if (typeof message === 'string') {
    return judged(false, 'well-formed XML', printable(message));
  }
  const [finding] = checkHeader(message, options);
  return judged(
    !finding,
    finding?.expected ?? 'the root and the header of a SFERA message',
    finding?.observed ?? printable(message.name),
  );
}

export function judgeUnder(schema: Schema, payload: Buffer | string): Outcome {
  const flaw = schema.flawIn(Buffer.from(payload));
  return judged(
    flaw === undefined,
    'a message that is valid under sfera.schema',
    printable(maskTokens(flaw ?? 'a valid one')),
  );
}
