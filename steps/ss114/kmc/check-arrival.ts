/** Holds a request from a KMC under test to every rule, whatever the scenario is about. */
import { HOUR_MS } from '../../../src/common/units.js';
import { type EtcsId, identityOf } from '../../../src/protocols/etcs-id.js';
import { breach, caution, type Finding } from '../../../src/protocols/finding.js';
import type { RequestHistory } from '../../../src/protocols/ss114/check-history.js';
import { checkRequestDirectory, checkRequestFile } from '../../../src/protocols/ss114/check-placement.js';
import { checkRequest } from '../../../src/protocols/ss114/check-request.js';
import { quoteField } from '../../../src/protocols/ss114/describe.js';
import { formatEntityKind, supports } from '../../../src/protocols/ss114/key-handling.js';
import { formatKeyId, PREDEFINED_KEY_SERIAL } from '../../../src/protocols/ss114/keys.js';
import { formatStem, isValidStem, stemOf } from '../../../src/protocols/ss114/medium-names.js';
import { keyStructuresOf, messageTypeOf } from '../../../src/protocols/ss114/messages.js';
import type { ReceivedRequest } from './played-entity.js';

export interface ArrivalContext {
  kmc: EtcsId;
  history: RequestHistory;
  caseIsKept: boolean;
  nowMs: number;
}

/** Wider than any time zone. */
const CLOCK_TOLERANCE_MS = 48 * HOUR_MS;

function* checkNameTime({ file }: ReceivedRequest, nowMs: number): Generator<Finding> {
  const stem = stemOf(file.name);
  const isNear =
    formatStem(nowMs - CLOCK_TOLERANCE_MS, 0) < stem && stem < formatStem(nowMs + CLOCK_TOLERANCE_MS, 0);
  if (isValidStem(stem) && !isNear) {
    const observed = `${stem} at ${new Date(nowMs).toISOString()}`;
    yield caution('SS114-6.4.1.6', 'the time of generation in the name', observed, 'ss114/kmc-numbering');
  }
}

function* checkAgainstEntity({ entity, message }: ReceivedRequest, kmc: EtcsId): Generator<Finding> {
  const { header } = message;
  if (!header) {
    return;
  }
  if (header.sender !== kmc) {
    const clause = identityOf(header.sender) === identityOf(kmc) ? 'SS114-6.1.1.3' : 'SS114-6.1.1.7';
    yield breach(clause, `the KMC, ${kmc}, as the sender`, quoteField(message, 'SENDER'));
  }
  const foreign = (message.body ? keyStructuresOf(message.body) : []).find(({ id }) => id.issuer !== kmc);
  if (foreign) {
    const observed = `${message.fileName} brings key ${formatKeyId(foreign.id)}`;
    yield breach('SS114-6.2.1.1', `the KMC, ${kmc}, as the issuer of the keys that it makes`, observed);
  }
  const type = messageTypeOf(header.messageType);
  if (type === undefined || type === 'RESPONSE_NOTIF' || type === 'INSTALL_TRANSPORT_KEY') {
    return;
  }
  if (!supports(entity.kind, type)) {
    const clause =
      type === 'REPLACE_ETCS_ENTITIES' && !entity.kind.onboard ? 'SS114-5.7.1.3' : 'SS114-5.1.1.4';
    const expected = `a request that Table 3 lists for ${formatEntityKind(entity.kind)}`;
    yield breach(clause, expected, quoteField(message, 'MESSAGE-TYPE'));
  }
  if (header.transportKeySerial !== PREDEFINED_KEY_SERIAL && !entity.keyNamedBy(message)) {
    const observed = `${quoteField(message, 'KT-SNUM')}; the entity holds ${entity.model.transportKey?.serial ?? 'none'}`;
    yield breach('SS114-4.3.3.7', 'the transport key that the entity holds', observed);
  }
}

export function* checkArrival(request: ReceivedRequest, context: ArrivalContext): Generator<Finding> {
  const { entity, file, message } = request;
  const transportKey = entity.keyNamedBy(message);
  yield* checkRequestDirectory(file, message.header?.receiver ?? entity.id);
  yield* checkRequestFile(file, context.caseIsKept);
  yield* checkNameTime(request, context.nowMs);
  yield* checkRequest(message, transportKey);
  yield* checkAgainstEntity(request, context.kmc);
  yield* context.history.check(message, entity.id, transportKey);
}
