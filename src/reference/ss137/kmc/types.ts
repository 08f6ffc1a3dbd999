/** The state of the reference on-line KMC, and the shape of its rules. */
import type { EtcsId } from '../../../protocols/etcs-id.js';
import type { KeyEntry, KeyId } from '../../../protocols/ss114/keys.js';
import type { CodedDate, ValidityPeriod } from '../../../protocols/ss114/validity-period.js';
import type { Body, BodyOf, KeyStruct, Padding } from '../../../protocols/ss137/messages.js';
import type { KeyWish } from '../../../protocols/ss137ext/text.js';
import type { Request } from '../types.js';

export type KeyRequest = BodyOf<'CMD_REQUEST_KEY_OPERATION'>;

export interface Member {
  id: EtcsId;
  /** For an entity of another domain. */
  homeKmc: EtcsId | undefined;
  /** What it has confirmed. */
  entries: Map<string, KeyEntry>;
  database: 'unchecked' | 'consistent' | 'inconsistent';
}

/** A key that the KMC has made: for a train and trackside entities, or for a link between two of those. */
export interface IssuedKey {
  id: KeyId;
  kmac: Buffer;
  /** The train, or the first of the two. */
  holder: EtcsId;
  trackside: EtcsId[];
  validity: ValidityPeriod;
}

/** Something that is still to be sent. */
export interface Errand {
  /** An entity of the domain, or another KMC. */
  to: EtcsId;
  /** The entity that it is about. */
  about: EtcsId;
  /** One request, if it has a list. */
  body: Body;
  /** Gets the reply, and whether that says "done". */
  conclude?: (isDone: boolean, reply: Body) => void;
}

export interface KmcState {
  id: EtcsId;
  rules: KmcRules;
  checksumPadding: Padding;
  members: Map<EtcsId, Member>;
  issued: IssuedKey[];
  lastSerial: number;
  /** The keys that other KMCs have issued for this domain. */
  relayed: Map<string, KeyStruct>;
  /** By key and entity: the last K-STATUS that is known of it. */
  statuses: Map<string, number>;
  keyRequests: Map<EtcsId, KeyRequest>;
  errands: Errand[];
}

export interface DistributionRules {
  serialFor: (kmc: KmcState, holder: EtcsId, trackside: readonly EtcsId[]) => number;
  newKmac: () => Buffer;
  codeDate: (time: string | null) => CodedDate | undefined;
  /** `old` is the key that `changed` replaces. */
  admits: (kmc: KmcState, changed: IssuedKey, old: IssuedKey | undefined) => boolean;
  entriesOf: (key: IssuedKey) => KeyStruct[];
  /** The requests that turn one entry into the other. */
  requestsFor: (before: KeyStruct | undefined, after: KeyStruct | undefined) => Request[];
  enqueue: (kmc: KmcState, errand: Errand) => void;
  /** Whether another errand may go in the same message as these. */
  joins: (batch: readonly Errand[], next: Errand) => boolean;
  /** Whether an errand that has not been answered is sent again. */
  resends: boolean;
  callsFor: (errands: readonly Errand[]) => boolean;
  /** The first session of each delivery is an empty one. */
  knocksFirst: boolean;
  /** The digest that an entity with those entries must have. */
  expectedDigestOf: (entries: KeyEntry[]) => Buffer;
  isConsistent: (field: Buffer, digest: Buffer, padding: Padding) => boolean;
  sharesPskWithKmcs: boolean;
}

export interface InterKmcRules {
  mayChange: (sender: EtcsId, request: Request) => boolean;
  /** For an order about a key that another KMC has issued. */
  onForeignOrder: (kmc: KmcState, request: Request) => boolean;
  /** The K-STATUS to report at that stage of passing a request on, or nothing. */
  statusAt: (stage: 'accepted' | 'dropped' | 'done' | 'failed', request: Request) => number | undefined;
  takeReport: (kmc: KmcState, report: BodyOf<'NOTIF_KEY_UPDATE_STATUS'>) => Body;
  acknowledge: (request: KeyRequest) => Body;
}

/** The guideline 20E234. */
export interface ExtensionRules {
  handlesRequests: 'automatic' | 'manual';
  /** Whether it meets a request by lengthening a key that ends where the wanted period starts (5.2.9.5). */
  lengthensKeys: boolean;
  readWish: (request: KeyRequest) => KeyWish | undefined;
  showText: (text: Buffer) => string;
  /** Nothing for a wish that cannot be written. */
  writeWish: (wish: KeyWish, reason: number) => Buffer | undefined;
}

export interface KmcRules extends DistributionRules, InterKmcRules, ExtensionRules {}
