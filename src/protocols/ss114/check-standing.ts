/** What SUBSET-114 and its readings demand for any bytes that an entity finds in a request file. */
import type { EtcsId } from '../etcs-id.js';
import { DOUBTFUL, invalid, type Standing, UNUSUAL, VALID, worstOf } from '../symptom.js';
import { decryptEcb, hasOddParity, TRIPLE_KEY_BYTES } from '../triple-des.js';
import type { Legibility } from './check-notification.js';
import {
  hasRepeats,
  LEAST_PEERS,
  standingOfPeers,
  standingOfPeriod,
  standingOfSharing,
} from './check-usual.js';
import { type DecodedMessage, hasValidMac } from './decode.js';
import { type EntityKind, supports } from './key-handling.js';
import type { KeyStoreModel } from './key-store-model.js';
import { KTRANS_BYTES, MAX_KEY_SERIAL, PREDEFINED_KEY, PREDEFINED_KEY_SERIAL } from './keys.js';
import {
  AUTH_ALGO_DES_MAC,
  E_ALGO_3DES_ECB,
  FIRST_LOCAL_VALUE,
  FORMAT_CLAUSES,
  type Header,
  INTERFACE_VERSION,
  KEY_TYPES,
  type KeyStructure,
  keyStructuresOf,
  MESSAGE_TYPES,
  messageTypeOf,
  type RequestBody,
  SEQUENCE_IGNORED,
} from './messages.js';

export interface Entity extends EntityKind {
  id: EtcsId;
  homeKmc: EtcsId;
}

const TABLE_5 = 'SS114-6.1.1.7';

const unless = (isSound: boolean, flaw: string, clause: string): Standing =>
  isSound ? VALID : invalid(flaw, clause);
const doubtfulUnless = (isSound: boolean): Standing => (isSound ? VALID : DOUBTFUL);

/** Reading ss114/local-values */
function code(value: number, defined: readonly number[], name: string, clause: string): Standing {
  return value >= FIRST_LOCAL_VALUE
    ? DOUBTFUL
    : unless(defined.includes(value), `a reserved ${name}`, clause);
}

export function legibilityOf({ header, bytes, body }: DecodedMessage, { id, homeKmc }: Entity): Legibility {
  if (header?.lengthBytes !== bytes.length || header.version !== INTERFACE_VERSION) {
    return 'unreadable';
  }
  if (header.receiver !== id || header.sender !== homeKmc) {
    return 'misaddressed';
  }
  const isWellFormed =
    body !== undefined && body.type !== 'RESPONSE_NOTIF' && header.authAlgo === AUTH_ALGO_DES_MAC;
  return isWellFormed && standingOfLayout(body).kind === 'valid' ? 'sound' : 'doubtful';
}

function standingOfMac({ bytes }: DecodedMessage, header: Header, { transportKey }: KeyStoreModel): Standing {
  const isInstallation = header.messageType === MESSAGE_TYPES.INSTALL_TRANSPORT_KEY;
  const key = [PREDEFINED_KEY, transportKey].find(
    (candidate) => candidate?.serial === header.transportKeySerial,
  );
  if (!key || (key === PREDEFINED_KEY && !isInstallation)) {
    return invalid('a KT-SNUM that is not that of its transport key', 'SS114-4.3.3.7');
  }
  // Reading ss114/duties-of-the-sender
  return worstOf([
    unless(hasValidMac(bytes, key.ktrans1), 'a wrong CBC-MAC', 'SS114-4.2.5.1'),
    doubtfulUnless(!isInstallation || key === PREDEFINED_KEY),
  ]);
}

/** Tables 6 to 13 */
function standingOfLayout(body: RequestBody): Standing {
  const clause = FORMAT_CLAUSES[body.type];
  const keys = keyStructuresOf(body);
  const peerLists = body.type === 'REPLACE_ETCS_ENTITIES' ? [body] : keys;
  return worstOf([
    unless(
      keys.every((key) => key.encryptedKmac.length === TRIPLE_KEY_BYTES),
      'a key of another length',
      'SS114-4.2.3.2',
    ),
    unless(
      peerLists.every(({ peers }) => peers.length > 0),
      'PEER-NUM 0',
      clause,
    ),
    body.type === 'INSTALL_TRANSPORT_KEY'
      ? unless(body.ktrans.length === KTRANS_BYTES, 'a key of another length', 'SS114-4.2.3.1')
      : VALID,
    body.type === 'DELETE_ALL_KEYS'
      ? code(body.keyType, Object.values(KEY_TYPES), 'KEY-TYPE', clause)
      : VALID,
    body.type === 'REPLACE_ALL_KEYS' ? code(body.encryptionAlgo, [E_ALGO_3DES_ECB], 'E-ALGO', clause) : VALID,
    body.type === 'REPLACE_ALL_KEYS' ? unless(keys.length > 0, 'K-NUM 0', clause) : VALID,
  ]);
}

/** 4.3.3.4: a trackside entity may find more than one on-board peer implausible. */
const peerRuleOf = ({ onboard }: Entity): Parameters<typeof standingOfPeers>[2] => ({
  isOnboard: onboard,
  usualCount: onboard ? LEAST_PEERS : 1,
});

function standingOfKey(
  key: KeyStructure,
  others: readonly KeyStructure[],
  entity: Entity,
  model: KeyStoreModel,
): Standing {
  const kmac = decryptEcb((model.transportKey ?? PREDEFINED_KEY).ktrans2, key.encryptedKmac);
  return worstOf([
    doubtfulUnless(hasOddParity(kmac)),
    standingOfPeriod(key.validity),
    standingOfPeers(key, others.length > 1 ? others : model.keys, peerRuleOf(entity)),
  ]);
}

function standingOfContent(body: RequestBody, entity: Entity, model: KeyStoreModel): Standing {
  const keys = keyStructuresOf(body);
  const ids = 'id' in body ? [body.id] : keys.map(({ id }) => id);
  return worstOf([
    // Readings ss114/other-method, ss114/duties-of-the-sender and ss114/unusual-keys
    doubtfulUnless(supports(entity, body.type)),
    doubtfulUnless(!hasRepeats(ids) && ids.every(({ serial }) => serial <= MAX_KEY_SERIAL)),
    ids.every(({ issuer, serial }) => issuer === entity.homeKmc && serial > 0) ? VALID : UNUSUAL,
    ...keys.map((key) => standingOfKey(key, keys, entity, model)),
    ...('validity' in body
      ? [standingOfPeriod(body.validity), standingOfSharing(model.find(body.id), model.keys)]
      : []),
    'peers' in body ? standingOfPeers(body, model.keys, peerRuleOf(entity)) : VALID,
    'ktrans' in body
      ? doubtfulUnless(hasOddParity(body.ktrans) && body.serial !== PREDEFINED_KEY_SERIAL)
      : VALID,
    'ktrans' in body && body.serial === model.transportKey?.serial ? DOUBTFUL : VALID,
  ]);
}

export function standingOf(message: DecodedMessage, entity: Entity, model: KeyStoreModel): Standing {
  const { header, bytes, body } = message;
  if (!header || header.lengthBytes > bytes.length) {
    return invalid('a LENGTH beyond its file', TABLE_5);
  }
  const ofHeader = worstOf([
    unless(header.version === INTERFACE_VERSION, 'another VERSION', TABLE_5),
    unless(header.receiver === entity.id, 'another RECEIVER', 'SS114-6.1.1.3'),
    unless(header.sender === entity.homeKmc, 'another SENDER', 'SS114-4.3.4.3'),
    code(header.authAlgo, [AUTH_ALGO_DES_MAC], 'AUTH-ALGO', TABLE_5),
    code(header.messageType, Object.values(MESSAGE_TYPES), 'MESSAGE-TYPE', 'SS114-6.3.1.6'),
    unless(body?.type !== 'RESPONSE_NOTIF', 'the type of a notification', 'SS114-6.3.1.6'),
    // Reading ss114/length-or-inconsistency: what follows a whole request may be ignored.
    doubtfulUnless(header.lengthBytes === bytes.length),
  ]);
  const type = messageTypeOf(header.messageType);
  if (ofHeader.kind !== 'valid' || !type) {
    return ofHeader;
  }
  if (!body || body.type === 'RESPONSE_NOTIF') {
    return invalid('content that does not fit its table', FORMAT_CLAUSES[type]);
  }
  const ofForm = worstOf([standingOfMac(message, header, model), standingOfLayout(body)]);
  const ofNumber = header.sequenceNumber === SEQUENCE_IGNORED ? VALID : UNUSUAL;
  return ofForm.kind === 'valid' ? worstOf([ofNumber, standingOfContent(body, entity, model)]) : ofForm;
}
