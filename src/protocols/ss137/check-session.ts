/** The rules that tie a device's messages to each other and to ours within one session (5.3.1, 5.4). */

import type { EtcsId } from '../etcs-id.js';
import { breach, type Finding } from '../finding.js';
import { formatKeyId } from '../ss114/keys.js';
import { checkMessage } from './check-message.js';
import { isWhole, type Message } from './decode.js';
import { messageTitle, quote } from './describe.js';
import {
  APP_TIME_OUT,
  type Header,
  hasList,
  INTERFACE_VERSION,
  isChecksumComplaint,
  isMismatch,
  isRequest,
  type MessageType,
  NO_TRANSACTION,
  nextSequenceNumber,
  RESPONSE,
} from './messages.js';

/** What the device is in a session. */
export type Part = 'entity' | 'home-kmc' | 'called-kmc' | 'calling-kmc';

/** 5.4.2.1 and 5.4.2.2. The same side sets the time-out (5.4.1.10). */
export function leads(part: Part): boolean {
  return part === 'home-kmc' || part === 'calling-kmc';
}

const LIST_COMMANDS: MessageType[] = [
  'CMD_ADD_KEYS',
  'CMD_DELETE_KEYS',
  'CMD_UPDATE_KEY_VALIDITIES',
  'CMD_UPDATE_KEY_ENTITIES',
];

/** Beside NOTIF_SESSION_INIT, and NOTIF_RESPONSE, by which anyone reports an error (5.3.2.6). */
const DIRECTIONS: Record<Part, { clause: string; types: MessageType[] }> = {
  entity: { clause: 'SS137-5.3.1.5', types: ['NOTIF_KEY_DB_CHECKSUM'] },
  'home-kmc': {
    clause: 'SS137-5.4.2.1',
    types: [...LIST_COMMANDS, 'CMD_DELETE_ALL_KEYS', 'INQ_REQUEST_KEY_DB_CHECKSUM', 'NOTIF_END_OF_UPDATE'],
  },
  'called-kmc': {
    clause: 'SS137-5.4.2.2',
    types: ['NOTIF_ACK_KEY_UPDATE_STATUS', 'NOTIF_KEY_OPERATION_REQ_RCVD', 'NOTIF_END_OF_UPDATE'],
  },
  'calling-kmc': {
    clause: 'SS137-5.3.1.3',
    types: [...LIST_COMMANDS, 'CMD_REQUEST_KEY_OPERATION', 'NOTIF_KEY_UPDATE_STATUS', 'NOTIF_END_OF_UPDATE'],
  },
};

export class SessionMonitor {
  /** We have sent something wrong, so an error report may come at any time and mirror what it got. */
  isProvoked = false;
  /** The device may have lost its place in what we send, and mirror any octets as a header. */
  private mayBeAdrift = false;
  /** The session was provoked from its start, such as by a certificate, whose holder the device then addresses. */
  private isOfStranger: boolean | undefined;
  private hasOurInit = false;
  private hasTheirInit = false;
  private lastSequenceNumber: number | undefined;
  /** Our messages since its last reply. */
  private unanswered: Message[] = [];
  private theirOpenTransaction: number | undefined;
  private theirLastTransaction: number | undefined;

  constructor(private readonly parties: { device: EtcsId; harness: EtcsId; part: Part }) {}

  sent(message: Message): void {
    this.hasOurInit ||= message.type === 'NOTIF_SESSION_INIT';
    this.isOfStranger ??= this.isProvoked;
    this.mayBeAdrift ||= !isWhole(message);
    this.unanswered.push(message);
    if (message.type !== 'NOTIF_SESSION_INIT') {
      this.theirOpenTransaction = undefined;
    }
  }

  received(message: Message): Finding[] {
    const { header, type } = message;
    const findings = header
      ? [
          this.checkOrder(message),
          this.checkAddresses(message, header),
          this.checkSequence(message, header),
          this.checkTransaction(message, header),
          this.checkTimeOut(message),
          this.checkRecipients(message),
        ]
      : [];
    this.hasTheirInit ||= type === 'NOTIF_SESSION_INIT';
    this.lastSequenceNumber = header?.sequenceNumber;
    if (isRequest(type)) {
      this.theirOpenTransaction = header?.transactionNumber;
      this.theirLastTransaction = header?.transactionNumber;
    }
    return [...checkMessage(message), ...findings.filter((finding) => finding !== undefined)];
  }

  private isErrorReport({ body }: Message): boolean {
    return this.isProvoked && body?.type === 'NOTIF_RESPONSE' && body.response !== RESPONSE.success;
  }

  private checkOrder(message: Message): Finding | undefined {
    const { type } = message;
    const { clause, types } = DIRECTIONS[this.parties.part];
    const title = messageTitle(message);
    if (type === 'NOTIF_SESSION_INIT') {
      return this.hasTheirInit
        ? breach('SS137-5.4.1.12', 'one NOTIF_SESSION_INIT', 'a second one')
        : undefined;
    }
    if (type === undefined || this.isErrorReport(message)) {
      return undefined;
    }
    if (!this.hasTheirInit) {
      return breach('SS137-5.4.1.5', 'NOTIF_SESSION_INIT first', title);
    }
    if (!this.hasOurInit) {
      return breach('SS137-5.4.1.8', 'nothing more until our NOTIF_SESSION_INIT', title);
    }
    if (this.theirOpenTransaction !== undefined) {
      return breach(
        'SS137-5.4.2.3',
        `nothing more until transaction ${this.theirOpenTransaction} is answered`,
        title,
      );
    }
    return type === 'NOTIF_RESPONSE' || types.includes(type)
      ? undefined
      : breach(clause, 'only the messages of its direction', title);
  }

  private checkAddresses(message: Message, { version, receiver, sender }: Header): Finding | undefined {
    const { device, harness } = this.parties;
    const isReport = this.isErrorReport(message);
    if (isReport && (this.mayBeAdrift || this.unanswered.length === 0)) {
      return undefined;
    }
    // An error report may mirror the header that it is about.
    const mirrored = isReport ? this.unanswered.flatMap(({ header }) => header ?? []) : [];
    if (version !== INTERFACE_VERSION && !mirrored.some((ours) => ours.version === version)) {
      const clause = message.type === 'NOTIF_SESSION_INIT' ? 'SS137-5.4.1.6' : 'SS137-5.4.1.7';
      return breach(clause, `Interface Version ${INTERFACE_VERSION}`, quote(message, 'Interface Version'));
    }
    const mayBeToAnyone = isReport ? this.isOfStranger === true : this.isProvoked;
    if (receiver !== harness && !mayBeToAnyone && !mirrored.some((ours) => ours.sender === receiver)) {
      return breach('SS137-5.3.3', `Receiver ID ${harness}`, quote(message, 'Receiver ID'));
    }
    return sender === device || mirrored.some((ours) => ours.receiver === sender)
      ? undefined
      : breach('SS137-5.3.3', `Sender ID ${device}`, quote(message, 'Sender ID'));
  }

  /** An entity is sent its own keys alone. */
  private checkRecipients({ body }: Message): Finding | undefined {
    const { harness, part } = this.parties;
    const isToEntity = part === 'home-kmc' && !this.isProvoked && body?.type === 'CMD_ADD_KEYS';
    const stray = isToEntity ? body.requests.find(({ recipient }) => recipient !== harness) : undefined;
    return (
      stray &&
      breach(
        'SS137-5.2.2.2',
        `only keys whose recipient is ${harness}`,
        `key ${formatKeyId(stray.id)} for ${stray.recipient}`,
      )
    );
  }

  private checkSequence(message: Message, { sequenceNumber }: Header): Finding | undefined {
    const expected =
      this.lastSequenceNumber === undefined ? sequenceNumber : nextSequenceNumber(this.lastSequenceNumber);
    return sequenceNumber === expected
      ? undefined
      : breach(
          'SS137-5.4.2.6',
          'a Sequence Number that is one more than its last',
          `${quote(message, 'Sequence Number')} in the place of ${expected}`,
        );
  }

  private checkTransaction(message: Message, { transactionNumber }: Header): Finding | undefined {
    const { type, body } = message;
    const observed = quote(message, 'Transaction Number');
    if (isRequest(type)) {
      const isRepeated = transactionNumber === this.theirLastTransaction;
      return isRepeated
        ? breach('SS137-5.4.2.5', 'another Transaction Number than in the last transaction', observed)
        : undefined;
    }
    const isReply = type !== undefined && type !== 'NOTIF_SESSION_INIT' && type !== 'NOTIF_END_OF_UPDATE';
    if (!isReply || (body?.type === 'NOTIF_RESPONSE' && isMismatch(body.response))) {
      return undefined;
    }
    const { unanswered } = this;
    const ours = unanswered.at(-1);
    if (isChecksumComplaint(body) && ours?.type === 'NOTIF_KEY_DB_CHECKSUM') {
      return undefined;
    }
    // What could not be read, or was no request, has no number that a report must carry.
    const isAbout = ({ header, type, bytes }: Message): boolean =>
      transactionNumber === header?.transactionNumber ||
      (transactionNumber === NO_TRANSACTION && (!isRequest(type) || header?.lengthBytes !== bytes.length));
    // A reply may be so late that we have sent more meanwhile.
    const isRepliedTo = (sent: Message): boolean =>
      (sent === ours || isRequest(sent.type)) && transactionNumber === sent.header?.transactionNumber;
    const answered = this.isErrorReport(message)
      ? unanswered.findIndex(isAbout)
      : unanswered.findIndex(isRepliedTo);
    this.unanswered = unanswered.slice(answered + 1);
    // After a wrong length, it may take the rest for further messages, and report each.
    const isAdrift = this.isErrorReport(message) && unanswered.length === 0;
    if (answered < 0 && !isAdrift) {
      return breach(
        'SS137-5.4.2.4',
        'the Transaction Number of the message that it answers',
        `${observed} in the place of ${ours?.header?.transactionNumber ?? 'any'}`,
      );
    }
    const request = unanswered[answered]?.body;
    const isAboutList = request !== undefined && hasList(request);
    return isAboutList && body?.type === 'NOTIF_RESPONSE' && body.response === RESPONSE.processingFailure
      ? breach('SS137-5.3.15', 'RESPONSE 7 only for a message without a list', quote(message, 'RESPONSE'))
      : undefined;
  }

  private checkTimeOut(message: Message): Finding | undefined {
    const { body } = message;
    const setsIt = leads(this.parties.part);
    if (body?.type !== 'NOTIF_SESSION_INIT' || (body.timeOutSeconds !== APP_TIME_OUT.byPeer) === setsIt) {
      return undefined;
    }
    const expected = setsIt
      ? 'an APP-TIME-OUT of its own'
      : `APP-TIME-OUT ${APP_TIME_OUT.byPeer}, which leaves it to its peer`;
    return breach('SS137-5.4.1.10', expected, quote(message, 'APP-TIME-OUT'));
  }
}
