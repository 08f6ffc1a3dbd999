/** The reference RBC, RIU or OBU on-line: it keeps a key database for its home KMC, and an OBU calls that KMC. */

import { z } from 'zod';
import type { Address } from '../../../adapters/tcp.js';
import { HOUR_SECONDS } from '../../../common/units.js';
import { maxKeysOf, ss137Of } from '../../../harness/ss137/ss137-target.js';
import type { Target } from '../../../harness/target/schema.js';
import { peerIdOf } from '../../../harness/tls/tls-target.js';
import type { EtcsId } from '../../../protocols/etcs-id.js';
import { formatKeyId } from '../../../protocols/ss114/keys.js';
import {
  type Body,
  MAX_REQUESTS,
  type MessageType,
  RESPONSE,
  RESULT,
  responseOf,
} from '../../../protocols/ss137/messages.js';
import { keyIdSchema, listingOf, listKeysSchema, orDecline, UNSUPPORTED } from '../../control.js';
import type { Channel } from '../../tls/application.js';
import { addressFor } from '../../tls/device.js';
import { OnlineDevice } from '../online-device.js';
import type { Follower, Request, Rules } from '../types.js';
import type { EntityState, KeyDatabase, Occasion } from './types.js';

/** Where the target file declares no limit. */
const USUAL_MAX_KEYS = 0xffff;

/** 5.3.1.3 and 5.3.1.4 */
const SUPPORTED = [
  ...Object.keys(MAX_REQUESTS),
  'CMD_DELETE_ALL_KEYS',
  'INQ_REQUEST_KEY_DB_CHECKSUM',
] as MessageType[];

const actionSchema = z.discriminatedUnion('action', [
  listKeysSchema,
  z.object({ action: z.literal('corrupt-key'), key: keyIdSchema }),
]);

export class OnlineEntity extends OnlineDevice {
  private readonly state: EntityState;
  private readonly homeKmc: EtcsId;
  private homeAddress: Address | undefined;
  private cancelNextCall: (() => void) | undefined;

  constructor(
    target: Target,
    rules: Rules,
    log: (line: string) => void,
    offline: KeyDatabase = { keys: new Map() },
  ) {
    super(target, rules, log);
    this.state = {
      id: this.id,
      maxKeys: maxKeysOf(target) ?? USUAL_MAX_KEYS,
      database: rules.databaseOf(offline),
    };
    this.homeKmc = peerIdOf(target, 'server');
    this.homeAddress = target.online?.listen;
  }

  sharesPskWith(peer: EtcsId): boolean {
    return peer === this.homeKmc;
  }

  protected dutyFor({ peer }: Channel): Follower {
    return {
      leads: false,
      isWelcome: peer === this.homeKmc,
      supports: SUPPORTED,
      find: ({ id }) => this.state.database.keys.get(formatKeyId(id)),
      carryOut: (request) => this.carryOut(request),
      answer: (body) => this.answer(body),
      complete: () => {
        this.rules.afterSession(this.state.database);
        this.planCall(ss137Of(this.target).callPeriodHours * HOUR_SECONDS, 'period');
      },
    };
  }

  protected connect(address: string): object {
    const listening = this.target.online?.listen;
    this.homeAddress = listening && addressFor(listening, address);
    this.callHome('staff');
    return listening ? {} : UNSUPPORTED;
  }

  protected powerUp(): void {
    this.rules.atPowerUp(this.state.database);
    this.callHome('power-up');
  }

  protected perform(request: unknown): object {
    const action = actionSchema.safeParse(request).data;
    const { keys } = this.state.database;
    if (action?.action !== 'corrupt-key') {
      return action?.entity === this.id ? listingOf(keys.values()) : UNSUPPORTED;
    }
    const key = orDecline(keys.get(formatKeyId(action.key)), 'there is no such key');
    key.kmac = Buffer.alloc(key.kmac.length);
    this.callHome('corrupted-key');
    return {};
  }

  private carryOut({ type, ...request }: Request): number {
    const { keys } = this.state.database;
    const slot = formatKeyId(request.id);
    const held = keys.get(slot);
    if ('kmac' in request) {
      const objection = this.rules.objectToKey(this.state, request);
      if (objection === undefined) {
        keys.set(slot, request);
      }
      return objection ?? RESULT.success;
    }
    if (type === 'CMD_DELETE_KEYS') {
      keys.delete(slot);
    } else if (held) {
      // 5.2.5.4 and 5.2.6.4
      keys.set(slot, { ...held, ...request });
    }
    return held ? RESULT.success : RESULT.unknownKey;
  }

  private answer({ type }: Body): Body {
    const { rules } = this;
    const { database } = this.state;
    if (type === 'INQ_REQUEST_KEY_DB_CHECKSUM') {
      return {
        type: 'NOTIF_KEY_DB_CHECKSUM',
        checksum: rules.checksumFieldOf(rules.digestOf([...database.keys.values()])),
      };
    }
    if (type === 'CMD_DELETE_ALL_KEYS') {
      rules.deleteAll(database);
    }
    return responseOf(RESPONSE.success);
  }

  /** Until a session has been completed, the next call is a retry (4.2.6.3). */
  private callHome(occasion: Occasion): void {
    const { homeAddress, rules } = this;
    if (homeAddress && homeAddress.port !== 0 && rules.callsOn(occasion)) {
      this.planCall(rules.retrySeconds, 'retry');
      void this.call(homeAddress, this.homeKmc);
    }
  }

  private planCall(seconds: number, occasion: Occasion): void {
    this.cancelNextCall?.();
    this.cancelNextCall = this.timers.start(seconds, () => {
      this.callHome(occasion);
    });
  }
}
