/** Transactions with a device that follows: an entity, or a KMC that the harness has called. */
import { ControlError } from '../../src/adapters/control/channel.js';
import type { Arrival, Conversation, Departure } from '../../src/harness/ss137/conversation.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import { isWhole } from '../../src/protocols/ss137/decode.js';
import { type Body, REPLY_TO, RESPONSE } from '../../src/protocols/ss137/messages.js';
import type { Stage } from './stage.js';

/** Whether that is the reply which says that a request was accepted. */
export function isAccepted({ message }: Arrival, request: Body): boolean {
  const body = message?.body;
  return (
    body !== undefined &&
    body.type === REPLY_TO[request.type] &&
    (body.type !== 'NOTIF_RESPONSE' || body.response === RESPONSE.success)
  );
}

/** A request that changes nothing. A KMC has no checksum, so it is asked to delete a key that never was. */
export function harmlessRequest({ role, keys }: Stage): Body {
  return role === 'home'
    ? { type: 'INQ_REQUEST_KEY_DB_CHECKSUM' }
    : { type: 'CMD_DELETE_KEYS', requests: [{ id: keys.newKey().id }] };
}

/** The device's NOTIF_SESSION_INIT, unless it has come already. */
export async function awaitInit(conversation: Conversation): Promise<Arrival> {
  const [first] = conversation.received;
  return first ? { message: first, text: first.type ?? '' } : conversation.receive();
}

export async function exchangeOn(
  stage: Stage,
  conversation: Conversation,
  body: Body,
  departure: Departure = {},
  timeoutMs?: number,
): Promise<Arrival> {
  conversation.send(body, stage.keys.data.nextTransactionNumber(), departure);
  stage.clock = new DeviceClock(stage.rig.session);
  return awaitReply(conversation, timeoutMs);
}

/** Passes over a NOTIF_SESSION_INIT, which is reported under its own clause if it is a second one. */
export async function awaitReply(conversation: Conversation, timeoutMs?: number): Promise<Arrival> {
  const arrival = await conversation.receive(timeoutMs);
  return arrival.message?.type === 'NOTIF_SESSION_INIT' ? conversation.receive(timeoutMs) : arrival;
}

/** Both sides have sent NOTIF_SESSION_INIT. Throws when the device does not get that far. */
export async function newSession(stage: Stage): Promise<Conversation> {
  const { lastWords } = stage.rig;
  const start = async (): Promise<Arrival> => {
    const conversation = await stage.connect();
    conversation.send(conversation.init);
    return awaitInit(conversation);
  };
  const first = await start();
  // It may still have been busy with the last connection.
  const { message, text } = first.message ? first : await start();
  if (message?.type === 'NOTIF_SESSION_INIT') {
    return stage.conversation;
  }
  const error = new ControlError(`a valid session does not start: ${text}`);
  // An application can die behind a TLS layer that still works.
  const hasSpoken = lastWords !== undefined && lastWords.conversation.received.length > 0;
  const isMute = hasSpoken && !message && stage.conversation.contact.end === undefined;
  await stage.conversation.cut();
  throw isMute ? await stage.mourn(stage.counterpart, error, lastWords) : error;
}

/**
 * The session that is open, or a new one. After an error a device may close, and may or may not have counted the
 * message, so the old one is kept only if it proves to work.
 */
export async function sessionOf(stage: Stage): Promise<Conversation> {
  const conversation = stage.openConversation;
  if (conversation?.monitor.isProvoked !== true) {
    return conversation ?? newSession(stage);
  }
  const probe = harmlessRequest(stage);
  if (
    isWhole(conversation.suspect) &&
    isAccepted(await exchangeOn(stage, conversation, probe, {}, stage.counterpart.tester.graceMs), probe)
  ) {
    conversation.monitor.isProvoked = false;
    return conversation;
  }
  return newSession(stage);
}

export async function ask(stage: Stage, body: Body, departure: Departure = {}): Promise<Arrival> {
  const arrival = await exchangeOn(stage, await sessionOf(stage), body, departure);
  if (!arrival.message) {
    // If the device has died of it, this is where that shows.
    await stage.conversation.cut();
    await newSession(stage);
  }
  return arrival;
}
