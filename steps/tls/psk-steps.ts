/** TLS with a pre-shared key (5.4.3). No key is ever quoted. */

import { randomBytes } from 'node:crypto';
import { BITS_PER_OCTET } from '../../src/common/units.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { INSTALL_PSK } from '../../src/harness/tls/actions.js';
import type { Plan } from '../../src/harness/tls/tester.js';
import { pskIdentityOf, tlsOf } from '../../src/harness/tls/tls-target.js';
import { judged } from '../../src/harness/verdict.js';
import { invertBits, toHex } from '../../src/protocols/bytes.js';
import { etcsIdToBytes, nextEtcsId } from '../../src/protocols/etcs-id.js';
import { MIN_PSK_BYTES } from '../../src/protocols/ss146/application.js';
import { TLS12 } from '../../src/protocols/tls/registry.js';
import { stepsFor } from '../define.js';
import { blame, judgeEstablished, judgeRefused } from './connection-steps.js';
import { negotiationOf, type Peer } from './peer.js';
import type { TwistMaker } from './twists.js';

const step = stepsFor<Peer>();

type Psk = NonNullable<Plan['psk']>;

function pskOf({ tester }: Peer): Psk {
  const psk = tester.pskPlan?.psk;
  if (!psk) {
    throw new Error('the scenario lacks the tag @psk');
  }
  return psk;
}

/** Under a key that the device may not have, nothing that it protects can be read. */
const BLIND: Plan = { settings: { readsBlind: true } };

const withPsk = (peer: Peer, change: Partial<Psk>): Plan => ({ psk: { ...pskOf(peer), ...change } });

function withWrongBit(offsetIn: (key: Buffer) => number): TwistMaker {
  return (peer) => {
    const { key } = pskOf(peer);
    return { plan: { ...BLIND, ...withPsk(peer, { key: invertBits(key, offsetIn(key), 1) }) } };
  };
}

export const PSK_TWISTS: Record<string, TwistMaker> = {
  'one wrong bit in the first octet of the key': withWrongBit(() => 0),
  'one wrong bit in the last octet of the key': withWrongBit((key) => key.length - 1),
  'the right key under the identity of another ETCS ID'(peer) {
    const { holder, session } = peer.tester;
    const stranger = nextEtcsId(nextEtcsId(holder.id));
    return {
      plan: {
        ...BLIND,
        ...withPsk(peer, { identity: pskIdentityOf(stranger, tlsOf(session.target).pskIdentity) }),
      },
    };
  },
};

async function install({ tester: { session, holder } }: Peer, key: Buffer): Promise<void> {
  await session.control?.demand(INSTALL_PSK, { peer: holder.id, key: toHex(key) });
}

function identityIn(peer: Peer): Buffer {
  return (
    negotiationOf(peer.trial).peerPskIdentity ??
    negotiationOf(peer.require(peer.trial)).peerPskIdentity ??
    Buffer.alloc(0)
  );
}

export const PSK_STEPS: StepDefinition<Peer>[] = [
  step('the harness uses the pre-shared key', (peer) => {
    peer.versions = [TLS12];
    peer.base = peer.tester.pskPlan ?? {};
  }),
  step('the key works with TLS_DHE_PSK_WITH_AES_256_GCM_SHA384', async (peer) => {
    const { fate, observed } = peer.trial;
    const mend =
      fate === 'accepted'
        ? ''
        : '; check that the device has tls.psk, and expects the coding in tls.pskIdentity';
    const outcome = judged(fate === 'accepted', 'a connection under the pre-shared key', observed + mend);
    peer.report(fate === 'accepted' ? outcome : await blame(peer, outcome, peer.observer.versions));
  }),
  step('the key that the device accepts has at least {int} bits', (peer, leastBits: number) => {
    peer.require(peer.trial);
    const bits = pskOf(peer).key.length * BITS_PER_OCTET;
    peer.report(
      judged(
        bits >= leastBits,
        `a key of at least ${leastBits} bits`,
        `it accepts tls.psk, which has ${bits}`,
      ),
    );
  }),
  step('its Diffie-Hellman prime should have at least {int} bits', (peer, leastBits: number) => {
    const { pskKeyExchange } = negotiationOf(peer.require(peer.trial));
    const bits = BigInt(`0x0${toHex(pskKeyExchange?.prime ?? Buffer.alloc(0))}`).toString(2).length;
    peer.advise(bits >= leastBits, `a prime of at least ${leastBits} bits`, `${bits} bits`);
  }),
  step('its {word} has a PSK identity( hint)', (peer, message: string) => {
    const identity = identityIn(peer);
    peer.report(
      judged(
        identity.length > 0,
        `an identity in ${message}`,
        identity.length > 0 ? toHex(identity) : 'an empty one',
      ),
    );
  }),
  step('the device names itself by its expanded ETCS ID, as four octets or eight digits', (peer) => {
    const [identity, { etcsId }] = [identityIn(peer), peer.tester.session.target];
    const isBinary = identity.equals(etcsIdToBytes(etcsId));
    const isHex = identity.toString('latin1').toUpperCase() === etcsId;
    const observed =
      isBinary || isHex
        ? `${etcsId}, as ${isBinary ? 'four octets' : 'eight digits'}`
        : `the octets ${toHex(identity) || '(none)'}`;
    peer.report(judged(isBinary || isHex, etcsId, observed));
  }),
  step('a new key is installed on the device', async (peer) => {
    const key = randomBytes(MIN_PSK_BYTES);
    peer.undo = () => install(peer, pskOf(peer).key);
    await install(peer, key);
    peer.twist = { plan: withPsk(peer, { key }) };
  }),
  step('the device refuses the old key', async (peer) => {
    peer.report(judgeRefused(await peer.attempt(TLS12, { plan: BLIND }), 'fail'));
  }),
  step('the device accepts the new key', async (peer) => {
    const trial = await peer.connect(TLS12, peer.twist.plan);
    await peer.undo?.();
    peer.undo = undefined;
    peer.report(await judgeEstablished(peer, trial, 'fail'));
  }),
];
