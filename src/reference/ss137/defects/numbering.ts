/** Defects in sequence and transaction numbers, and in the end of a session. */
import { resized } from '../../../protocols/ss137/alter.js';
import {
  type Body,
  isMismatch,
  isRequest,
  NO_TRANSACTION,
  RESPONSE,
  RESULT,
  responseOf,
  SEQUENCE_RANGE,
} from '../../../protocols/ss137/messages.js';
import { requestsIn } from '../checks.js';
import type { Session } from '../session.js';
import type { Rules, Ss137Defect } from '../types.js';
import { clauses, refusing, rewriting, skipping } from './helpers.js';

const HALF_RANGE = SEQUENCE_RANGE / 2;

export const NUMBERING_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/sequence-stands-still',
    summary: 'sends every message under Sequence Number 1',
    breaks: clauses('5.4.2.6'),
    alter: ({ encode }) => ({
      encode: (envelope, body, session) => encode({ ...envelope, sequenceNumber: 1 }, body, session),
    }),
  },
  {
    id: 'ss137/signed-sequence',
    summary: 'takes a Sequence Number for signed, and demands that the first is above 0',
    breaks: clauses('5.4.1.6'),
    alter: refusing(
      ({ header }, { isEstablished }) =>
        !isEstablished && (header.sequenceNumber === 0 || header.sequenceNumber > HALF_RANGE),
    ),
  },
  {
    id: 'ss137/refuses-wrap',
    summary: 'expects 65536 after 65535',
    breaks: clauses('5.3.3'),
    alter: refusing(
      ({ header }, { isEstablished }) => isEstablished && header.sequenceNumber === 0,
      RESPONSE.sequenceMismatch,
    ),
  },
  {
    id: 'ss137/ignores-sequence',
    summary: 'does not check the Sequence Number',
    breaks: clauses('5.4.4.4'),
    alter: skipping('checkSequence'),
  },
  {
    id: 'ss137/counts-from-first-request',
    summary: 'does not note the Sequence Number of NOTIF_SESSION_INIT',
    position: 'trackside',
    breaks: clauses('5.4.4.4'),
    alter: ({ checkSequence }) => ({
      checkSequence: (message, session) =>
        session.transactionNumber === NO_TRANSACTION ? undefined : checkSequence(message, session),
    }),
  },
  {
    id: 'ss137/stays-after-mismatch',
    summary: 'reports a mismatch, but keeps the connection',
    position: 'trackside',
    breaks: clauses('5.4.4.4'),
    alter: ({ releasesAfter }) => ({
      releasesAfter: (session, message, response) =>
        !isMismatch(response) && releasesAfter(session, message, response),
    }),
  },
  {
    id: 'ss137/mismatch-in-a-transaction',
    summary: 'sends RESPONSE 9 and 10 under a Transaction Number other than 0',
    breaks: clauses('5.4.4.4', '5.4.4.5'),
    alter: rewriting('NOTIF_RESPONSE', ({ response }) =>
      isMismatch(response) ? { envelope: { transactionNumber: 1 } } : {},
    ),
  },
  {
    id: 'ss137/ignores-reply-number',
    summary: 'takes any reply for the one that it awaits',
    breaks: clauses('5.4.4.5'),
    alter: skipping('checkReplyNumber'),
  },
  {
    id: 'ss137/transaction-checked-first',
    summary: 'checks the Transaction Number before the Sequence Number',
    breaks: clauses('5.4.4.3'),
    alter: ({ checkOrder }) => ({ checkOrder: ['checkReplyNumber', ...checkOrder] }),
  },
  {
    id: 'ss137/replies-under-own-number',
    summary: 'replies under its own Sequence Number',
    breaks: clauses('5.4.2.4'),
    alter: ({ encode }) => ({
      encode: (envelope, body, session) =>
        encode(
          envelope.transactionNumber === 0 || session.duty.leads
            ? envelope
            : { ...envelope, transactionNumber: envelope.sequenceNumber },
          body,
          session,
        ),
    }),
  },
  {
    id: 'ss137/demands-counting',
    summary: 'demands that Transaction Numbers count up from 1',
    position: 'trackside',
    breaks: clauses('5.4.2.4'),
    alter: refusing(
      ({ header, type }, { transactionNumber }) =>
        isRequest(type) && header.transactionNumber !== transactionNumber + 1,
      RESPONSE.transactionMismatch,
    ),
  },
  {
    id: 'ss137/takes-transaction-zero',
    summary: 'carries out a request under Transaction Number 0',
    breaks: clauses('5.3.3'),
    doubtful: true,
    alter: skipping('checkRequestNumber'),
  },
  {
    id: 'ss137/takes-repeat-for-a-copy',
    summary: 'reports success for a command that repeats the last Transaction Number, and does nothing',
    breaks: clauses('5.3.15'),
    doubtful: true,
    alter: (base) => ({
      ...skipping('checkRequestNumber')(base),
      follow(session, follower, message) {
        const isRepeat = message.header.transactionNumber === session.transactionNumber;
        base.follow(session, isRepeat ? { ...follower, carryOut: () => RESULT.success } : follower, message);
      },
    }),
  },
  {
    id: 'ss137/same-transaction-number',
    summary: 'starts every transaction under number 1',
    breaks: clauses('5.4.2.5'),
    alter: () => ({ transactionNumberAfter: () => 1 }),
  },
  {
    id: 'ss137/does-not-wait',
    summary: 'sends NOTIF_END_OF_UPDATE without waiting for the reply',
    breaks: clauses('5.4.2.3'),
    alter: ({ lead }) => ({
      lead(session, leader) {
        lead(session, leader);
        session.send({ type: 'NOTIF_END_OF_UPDATE' });
      },
    }),
  },
  {
    id: 'ss137/all-commands-at-once',
    summary: 'sends all its commands at once, and waits for the replies only before NOTIF_END_OF_UPDATE',
    position: 'kmc-to-onboard',
    breaks: clauses('5.4.2.3'),
    alter(base: Rules): Partial<Rules> {
      const outstanding = new WeakMap<Session, Body[]>();
      return {
        ...skipping('checkReplyNumber')(base),
        lead(session, leader) {
          const bodies = outstanding.get(session) ?? [];
          outstanding.set(session, bodies);
          for (let next = leader.next(); next; next = leader.next()) {
            session.transactionNumber = base.transactionNumberAfter(session.transactionNumber);
            session.send(next.body, session.transactionNumber);
            bodies.push(next.body);
            next.conclude(
              responseOf(
                RESPONSE.success,
                requestsIn(next.body).map(() => RESULT.success),
              ),
            );
          }
          const body = bodies.shift();
          session.open = body && { body, conclude: () => undefined };
          if (!body) {
            base.end(session);
          }
        },
      };
    },
  },
  {
    id: 'ss137/acknowledges-replies',
    summary: 'confirms each reply by a NOTIF_RESPONSE',
    position: 'kmc-to-onboard',
    breaks: clauses('5.4.2.1'),
    alter: ({ lead }) => ({
      lead(session, leader) {
        if (session.transactionNumber > 0) {
          session.send(responseOf(RESPONSE.success), session.transactionNumber);
        }
        lead(session, leader);
      },
    }),
  },
  {
    id: 'ss137/no-end',
    summary: 'releases the connection without NOTIF_END_OF_UPDATE',
    breaks: clauses('5.4.3.1'),
    alter: () => ({
      end(session) {
        session.release();
      },
    }),
  },
  {
    id: 'ss137/end-with-a-body',
    summary: 'pads NOTIF_END_OF_UPDATE',
    position: 'kmc-to-onboard',
    breaks: clauses('5.3.14'),
    alter: rewriting('NOTIF_END_OF_UPDATE', () => ({ alter: (bytes) => resized(bytes, bytes.length + 1) })),
  },
  {
    id: 'ss137/called-kmc-takes-over',
    summary: 'ends a session that another KMC has started, after one transaction',
    position: 'called-kmc',
    breaks: clauses('5.4.3.2', '5.4.2.2'),
    alter: ({ follow, end }) => ({
      follow(session, follower, message) {
        follow(session, follower, message);
        end(session);
      },
    }),
  },
  {
    id: 'ss137/caller-stays',
    summary: 'sends NOTIF_END_OF_UPDATE, and leaves the release to the KMC that it has called',
    position: 'calling-kmc',
    breaks: clauses('5.4.3.2'),
    alter: () => ({
      end(session) {
        session.send({ type: 'NOTIF_END_OF_UPDATE' });
      },
    }),
  },
  {
    id: 'ss137/trusts-any-reply',
    summary: 'does not verify a reply',
    breaks: clauses('5.3.2.6'),
    doubtful: true,
    alter: ({ checkSender, checkLayout }) => ({
      checkSender: (message, session) => (session.open ? undefined : checkSender(message, session)),
      checkLayout: (message, session) => (session.open ? undefined : checkLayout(message, session)),
    }),
  },
  {
    id: 'ss137/knows-only-success',
    summary: 'takes any reply but a success for a format error',
    position: 'kmc-to-onboard',
    breaks: clauses('5.3.15'),
    alter: refusing(
      ({ body }) =>
        body?.type === 'NOTIF_RESPONSE' &&
        (body.response !== RESPONSE.success || body.results.some((result) => result !== RESULT.success)),
    ),
  },
];
