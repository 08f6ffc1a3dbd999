/** Defects in how a device reports an error. */

import type { Envelope } from '../../../protocols/ss137/messages.js';
import { RESPONSE, responseOf } from '../../../protocols/ss137/messages.js';
import { requestsIn } from '../checks.js';
import type { Ss137Defect } from '../types.js';
import { clauses, rewriting } from './helpers.js';

const NOBODY = '00000000';

const reportingWith = (envelope: Partial<Envelope>): Ss137Defect['alter'] =>
  rewriting('NOTIF_RESPONSE', ({ response }) => (response === RESPONSE.success ? {} : { envelope }));

export const REPORT_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/acts-on-mismatch',
    summary: 'carries a command out before it checks the Sequence Number',
    breaks: clauses('5.3.2.6'),
    alter: ({ refuse }) => ({
      refuse(session, message, response) {
        const { duty } = session;
        if (response === RESPONSE.sequenceMismatch && !duty.leads) {
          for (const request of requestsIn(message.body)) {
            duty.carryOut(request);
          }
        }
        refuse(session, message, response);
      },
    }),
  },
  {
    id: 'ss137/report-from-nobody',
    summary: 'leaves the Sender ID of an error report at 0',
    position: 'trackside',
    breaks: clauses('5.3.3'),
    alter: reportingWith({ sender: NOBODY }),
  },
  {
    id: 'ss137/report-to-nobody',
    summary: 'leaves the Receiver ID of an error report at 0',
    position: 'trackside',
    breaks: clauses('5.3.3'),
    alter: reportingWith({ receiver: NOBODY }),
  },
  {
    id: 'ss137/objects-to-the-end',
    summary: 'answers NOTIF_END_OF_UPDATE by "not supported"',
    breaks: clauses('5.3.1.5'),
    alter: ({ follow }) => ({
      follow(session, follower, message) {
        if (message.type === 'NOTIF_END_OF_UPDATE') {
          session.send(responseOf(RESPONSE.notSupported));
        }
        follow(session, follower, message);
      },
    }),
  },
];
