/** Defects in a KMC's dealings with another. */
import { formatKeyId } from '../../../protocols/ss114/keys.js';
import { resized } from '../../../protocols/ss137/alter.js';
import { REASON, RESPONSE, RESULT, responseOf } from '../../../protocols/ss137/messages.js';
import { inPosition } from '../../alteration.js';
import { requestsIn } from '../checks.js';
import { bodyOf } from '../kmc/errands.js';
import { STATUS_AFTER } from '../kmc/rules.js';
import type { Request, Ss137Defect } from '../types.js';
import { neverSending } from './distribution.js';
import { clauses, handling, rewriting } from './helpers.js';

const TEXT_LENGTH_BYTES = 2;

const AS_CALLED: Ss137Defect[] = [
  {
    id: 'ss137/any-issuer',
    summary: 'lets any KMC change any key',
    breaks: clauses('4.2.4.12'),
    alter: () => ({ mayChange: () => true }),
  },
  {
    id: 'ss137/issuer-of-the-first',
    summary: 'checks the issuer of only the first key in a list',
    breaks: clauses('4.2.4.12'),
    alter({ answerList, mayChange }) {
      let first: Request | undefined;
      return {
        answerList(session, follower, body) {
          [first] = requestsIn(body);
          return answerList(session, follower, body);
        },
        mayChange: (sender, request) => mayChange(sender, first ?? request),
      };
    },
  },
  {
    id: 'ss137/changes-foreign-keys',
    summary: 'asks the issuer to change a key that it has only passed on',
    breaks: clauses('4.2.4.11'),
    alter: ({ enqueue }) => ({
      onForeignOrder(kmc, request) {
        enqueue(kmc, { to: request.id.issuer, about: request.id.issuer, body: bodyOf(request) });
        return true;
      },
    }),
  },
  {
    id: 'ss137/does-not-pass-on',
    summary: "accepts another KMC's keys, and sends only the first of them to the entity",
    breaks: clauses('4.2.4.8'),
    alter(base) {
      let addedCount = 0;
      return handling(({ type }) =>
        type === 'CMD_ADD_KEYS' && ++addedCount > 1 ? RESULT.success : undefined,
      )(base);
    },
  },
  {
    id: 'ss137/takes-only-additions',
    summary: "refuses to update or delete another KMC's key for it",
    breaks: clauses('4.2.4.8'),
    alter: handling(({ type }) => (type === 'CMD_ADD_KEYS' ? undefined : RESULT.otherError)),
  },
  {
    id: 'ss137/psk-between-kmcs',
    summary: 'serves another KMC over TLS-PSK',
    breaks: clauses('4.3.1.6'),
    alter: () => ({ sharesPskWithKmcs: true }),
  },
  {
    id: 'ss137/never-reports',
    summary: 'sends no NOTIF_KEY_UPDATE_STATUS',
    breaks: clauses('4.2.4.10', '5.2.8.2'),
    alter: neverSending('NOTIF_KEY_UPDATE_STATUS'),
  },
  {
    id: 'ss137/reports-only-installations',
    summary: 'reports neither an update nor a deletion',
    breaks: clauses('4.2.4.10', '5.2.8.3', '5.2.8.4'),
    alter: ({ statusAt }) => ({
      statusAt: (stage, request) => (request.type === 'CMD_ADD_KEYS' ? statusAt(stage, request) : undefined),
    }),
  },
  {
    id: 'ss137/reports-too-soon',
    summary: 'reports a request as done as soon as it has accepted it',
    breaks: clauses('5.2.8.2', '5.2.8.3', '5.2.8.4'),
    alter: () => ({ statusAt: (stage, { type }) => (stage === 'accepted' ? STATUS_AFTER[type] : undefined) }),
  },
  {
    id: 'ss137/reports-failure-as-done',
    summary: 'reports a key as installed although the entity has refused it',
    breaks: clauses('5.2.8.6'),
    alter: ({ statusAt }) => ({
      statusAt: (stage, request) => statusAt(stage === 'failed' ? 'done' : stage, request),
    }),
  },
  {
    id: 'ss137/reports-refused-change',
    summary: 'reports an update or a deletion although the entity has refused it',
    breaks: clauses('5.2.8.6'),
    alter: ({ statusAt }) => ({
      statusAt: (stage, request) =>
        statusAt(stage === 'failed' && request.type !== 'CMD_ADD_KEYS' ? 'done' : stage, request),
    }),
  },
  {
    id: 'ss137/forgets-reports',
    summary: 'answers a report by NOTIF_RESPONSE, and does not note it',
    breaks: clauses('5.2.8.5', '5.3.12'),
    alter: () => ({ takeReport: () => responseOf(RESPONSE.success) }),
  },
  {
    id: 'ss137/status-without-report',
    summary: 'shows a request as carried out once it has sent it on its way, and only acknowledges a report',
    breaks: clauses('5.2.8.5'),
    alter: ({ enqueue }) => ({
      enqueue(kmc, errand) {
        for (const { type, id } of requestsIn(errand.body)) {
          kmc.statuses.set(formatKeyId(id), STATUS_AFTER[type]);
        }
        enqueue(kmc, errand);
      },
      takeReport: () => ({ type: 'NOTIF_ACK_KEY_UPDATE_STATUS' }),
    }),
  },
  {
    id: 'ss137/no-maxtime',
    summary: 'answers a key request by NOTIF_RESPONSE',
    breaks: clauses('4.2.4.8', '5.2.9.4', '5.3.16'),
    alter: () => ({ acknowledge: () => responseOf(RESPONSE.success) }),
  },
  {
    id: 'ss137/shortening-from-the-end',
    summary: 'asks for a shorter permission with the wanted end as both dates',
    breaks: clauses('5.3.9'),
    alter: rewriting('CMD_REQUEST_KEY_OPERATION', (body) => ({
      body: { ...body, validity: body.validity && { ...body.validity, begin: body.validity.end } },
    })),
  },
];

const AS_CALLER: Ss137Defect[] = [
  {
    id: 'ss137/wide-text-length',
    summary: 'writes TEXT-LENGTH in four octets',
    breaks: clauses('4.2.4.9', '5.2.9.3'),
    alter: rewriting('CMD_REQUEST_KEY_OPERATION', ({ text }) => ({
      alter(bytes) {
        const start = bytes.length - text.length - TEXT_LENGTH_BYTES;
        const wide = Buffer.concat([
          bytes.subarray(0, start),
          Buffer.alloc(TEXT_LENGTH_BYTES),
          bytes.subarray(start),
        ]);
        return resized(wide, wide.length);
      },
    })),
  },
  {
    id: 'ss137/one-reason',
    summary: 'gives "new train" as the reason of every request',
    breaks: clauses('5.2.9.2'),
    alter: rewriting('CMD_REQUEST_KEY_OPERATION', (body) => ({
      body: { ...body, reason: REASON.newTrain, validity: undefined },
    })),
  },
];

export const INTER_KMC_DEFECTS: Ss137Defect[] = [
  ...inPosition('called-kmc', AS_CALLED),
  ...inPosition('calling-kmc', AS_CALLER),
];
