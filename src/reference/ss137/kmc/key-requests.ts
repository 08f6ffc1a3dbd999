/** What the reference KMC makes of a key request in the format of the guideline 20E234. */
import { type EtcsId, typeOfEtcsId } from '../../../protocols/etcs-id.js';
import { encodeDate, formatDate, INFINITE } from '../../../protocols/ss114/validity-period.js';
import { REASON } from '../../../protocols/ss137/messages.js';
import type { KeyWish } from '../../../protocols/ss137ext/text.js';
import { answerOrRefusal } from '../../control.js';
import { addMember, issueKey, memberOf, replaceKey } from './domain.js';
import { sendRequest } from './errands.js';
import type { KeyRequest, KmcState } from './types.js';

function fulfil(kmc: KmcState, { entity, reason, validity }: KeyRequest, wish: KeyWish): void {
  const own = [...kmc.members.values()]
    .filter(({ id, homeKmc }) => homeKmc === undefined && typeOfEtcsId(id) !== 'obu')
    .map(({ id }) => id);
  const trackside = wish.trackside === 'all' ? own : wish.trackside.filter((id) => own.includes(id));
  const keys = kmc.issued.filter(({ holder }) => holder === entity);
  for (const key of wish.resend ? keys : []) {
    for (const entry of kmc.rules.entriesOf(key).filter(({ recipient }) => recipient === entity)) {
      sendRequest(kmc, memberOf(kmc, entity), { type: 'CMD_ADD_KEYS', ...entry });
    }
  }
  const end = wish.end ?? INFINITE;
  const expiring = keys.find(
    (key) => key.validity.end === wish.start && key.trackside.join() === trackside.join(),
  );
  if (reason === REASON.shorterPermission) {
    for (const key of keys.filter(({ validity: { begin } }) => begin === validity?.begin)) {
      replaceKey(kmc, key, { ...key, validity: validity ?? key.validity });
    }
  } else if (expiring && kmc.rules.lengthensKeys) {
    replaceKey(kmc, expiring, { ...expiring, validity: { ...expiring.validity, end } });
  } else if (trackside.length > 0) {
    issueKey(kmc, entity, trackside, { begin: wish.start ?? encodeDate(Date.now()), end });
  }
}

export function takeKeyRequest(kmc: KmcState, sender: EtcsId, request: KeyRequest): void {
  const { rules, members } = kmc;
  const wish = rules.readWish(request);
  if (!members.has(request.entity)) {
    addMember(kmc, request.entity, sender);
  }
  kmc.keyRequests.set(request.entity, request);
  // 5.2.9.1: a KMC asks for the entities of its own domain.
  if (wish && rules.handlesRequests === 'automatic' && members.get(request.entity)?.homeKmc === sender) {
    // 5.2.9.6: what cannot be done is not reported.
    answerOrRefusal(() => {
      fulfil(kmc, request, wish);
      return {};
    });
  }
}

/** The answer to the control action key-request. */
export function showKeyRequest({ rules }: KmcState, request: KeyRequest): object {
  const [text, wish] = [rules.showText(request.text), rules.readWish(request)];
  if (!wish) {
    return { text };
  }
  const { start, end, ...rest } = wish;
  return {
    text,
    details: {
      ...rest,
      validFrom: start && formatDate(start),
      validUntil: end === INFINITE ? null : end && formatDate(end),
    },
  };
}
