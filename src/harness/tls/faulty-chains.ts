/** Chains with exactly one fault, from SUBSET-146 Tables 31 to 37, by the words that a scenario uses for them. */

import { newEcKey, pooledKey } from '../../adapters/pki/keys.js';
import type { Identity, Side } from '../../adapters/tls/options.js';
import { DAY_MS } from '../../common/units.js';
import { invertBits } from '../../protocols/bytes.js';
import { primitiveTag, TAG } from '../../protocols/der/read.js';
import * as der from '../../protocols/der/write.js';
import { type EtcsId, nextEtcsId } from '../../protocols/etcs-id.js';
import {
  type Authority,
  authorityFrom,
  caDraft,
  newRoot,
  REVOKED_SERIAL,
  UNKNOWN_SERIAL,
} from '../../protocols/ss146/drafts.js';
import { DNS_NAME, ENCODE, type ExtensionDrafts } from '../../protocols/x509/extensions.js';
import { OID } from '../../protocols/x509/oids.js';
import { encodeAlgorithm, PROFILE_ALGORITHMS } from '../../protocols/x509/signature.js';
import type { Change, TestPki } from './test-pki.js';

interface Holder {
  id: EtcsId;
  side: Side;
}

export interface ChainFault {
  /** How many CAs of its own the chain has. Its valid twin has as many. */
  levels: number;
  mint: (pki: TestPki, holder: Holder) => Promise<Identity>;
}

const WEAK_RSA_BITS = 1024;
/** Wider than any clock error that would be the device's excuse. */
const TIME_MARGIN_DAYS = 7;

const daysFromNow = (days: number): Buffer => der.time(Date.now() + days * DAY_MS);
const extended =
  (extensions: ExtensionDrafts): Change =>
  (draft) => ({ extensions: { ...draft.extensions, ...extensions } });

const EXPIRED: Change = () => ({
  notBefore: daysFromNow(-2 * TIME_MARGIN_DAYS),
  notAfter: daysFromNow(-TIME_MARGIN_DAYS),
});
const NOT_YET_VALID: Change = () => ({ notBefore: daysFromNow(TIME_MARGIN_DAYS) });
const REVOKED: Change = () => ({ serialNumber: REVOKED_SERIAL });
const WRONG_SIGNATURE: Change = () => ({ wrongSignature: true });
const UNKNOWN_CRITICAL = extended({ unassigned: { critical: true, value: der.NULL } });
const VERSION_1: Change = () => ({ version: 0, extensions: {} });

function inLeaf(change: Change): ChainFault {
  return { levels: 0, mint: (pki, holder) => pki.identity(holder, { change }) };
}

function inCa(change: Change): ChainFault {
  return {
    levels: 1,
    mint: async (pki, holder) => pki.identity(holder, { issuer: await pki.subordinate(pki.top, change) }),
  };
}

/** RFC 5280 4.2.1.10: [0] permits a subtree, and [1] excludes it. */
function nameConstraint(subtrees: number, dnsName: string): Change {
  return extended({
    nameConstraints: {
      critical: true,
      value: der.sequence(der.explicit(subtrees, der.sequence(der.text(DNS_NAME, dnsName)))),
    },
  });
}

function claiming(algorithm: (pki: TestPki) => Buffer, where: 'inside' | 'both'): ChainFault {
  const change =
    (pki: TestPki): Change =>
    () => ({ claimedInside: algorithm(pki), claimedOutside: where === 'both' ? algorithm(pki) : undefined });
  return { levels: 0, mint: (pki, holder) => pki.identity(holder, { change: change(pki) }) };
}

/** A chain that is sound in itself, under a root that the device does not have. */
async function underStranger(
  pki: TestPki,
  holder: Holder,
  rootName: Buffer,
): Promise<{ identity: Identity; root: Buffer }> {
  const root = pki.register(newRoot(rootName, await pooledKey(pki.keyType, 'level-1'), pki.issuing(pki.top)));
  return {
    identity: await pki.identity(holder, { issuer: await pki.subordinate(root) }),
    root: root.certificate,
  };
}

function withStrangerRoot(nameOf: (pki: TestPki) => Buffer): ChainFault {
  return {
    levels: 0,
    async mint(pki, holder) {
      const { identity, root } = await underStranger(pki, holder, nameOf(pki));
      return { ...identity, chain: [...identity.chain, root] };
    },
  };
}

function withChain(levels: number, base: ChainFault, change: (chain: Buffer[]) => Buffer[]): ChainFault {
  return {
    levels,
    async mint(pki, holder) {
      const identity = await base.mint(pki, holder);
      return { ...identity, chain: change(identity.chain) };
    },
  };
}

const TRUST_FAULTS: Record<string, ChainFault> = {
  'a certificate that is signed by itself': {
    levels: 0,
    async mint(pki, holder) {
      const key = await pooledKey(pki.keyType, 'peer');
      const change: Change = (draft) => ({
        issuer: draft.subject,
        signer: key,
        ...extended({ authorityKeyIdentifier: undefined })(draft),
      });
      return { key, chain: (await pki.identity(holder, { key, change })).chain.slice(0, 1) };
    },
  },
  'a chain that ends in a root of its own': withStrangerRoot((pki) => pki.newCaName()),
  'a root that has the name of the trusted one and another key': withStrangerRoot(
    (pki) => pki.credentials.path.at(-1)?.subject.node.bytes ?? pki.top.name,
  ),
  'a CA whose issuer is unknown': {
    levels: 0,
    mint: async (pki, holder) => (await underStranger(pki, holder, pki.newCaName())).identity,
  },
  'a certificate without the CA that issued it': withChain(
    1,
    inCa(() => ({})),
    (chain) => chain.slice(0, 1),
  ),
  'a certificate that names another issuer than the CA that signed it': {
    levels: 0,
    mint: (pki, holder) => pki.identity(holder, { change: () => ({ issuer: pki.newCaName() }) }),
  },
  'two CAs that have issued each other': {
    levels: 0,
    async mint(pki, holder) {
      const [first, second] = [
        await pki.subordinate(pki.top),
        await pki.subordinate(pki.top, undefined, await pooledKey(pki.keyType, 'level-1')),
      ];
      const upper = authorityFrom(caDraft(second.name, second.key, pki.issuing(first)), second.key, {
        chain: [],
      });
      return pki.identity(holder, {
        issuer: authorityFrom(caDraft(first.name, first.key, pki.issuing(second)), first.key, upper),
      });
    },
  },
};

export const CHAIN_FAULTS: Record<string, ChainFault> = {
  // Table 31
  'a certificate that is not yet valid': inLeaf(NOT_YET_VALID),
  'a certificate that has expired': inLeaf(EXPIRED),
  'a CA that is not yet valid': inCa(NOT_YET_VALID),
  'a CA that has expired': inCa(EXPIRED),
  'a certificate that is revoked': inLeaf(REVOKED),
  'a CA that is revoked': inCa(REVOKED),
  // Table 32
  ...TRUST_FAULTS,
  'a certificate that the responder does not know': inLeaf(() => ({ serialNumber: UNKNOWN_SERIAL })),
  // Table 33
  'an issuer whose basicConstraints say that it is no CA': inCa(
    extended({ basicConstraints: ENCODE.basicConstraints({ isCa: false }) }),
  ),
  'an issuer without basicConstraints': inCa(extended({ basicConstraints: undefined })),
  'an issuer with an X.509 v1 certificate': inCa(VERSION_1),
  'a CA below one with path length 0': {
    levels: 2,
    async mint(pki, holder) {
      const upper = await pki.subordinate(
        pki.top,
        extended({ basicConstraints: ENCODE.basicConstraints({ isCa: true, pathLength: 0 }) }),
      );
      return pki.identity(holder, { issuer: await pki.subordinate(upper) });
    },
  },
  'a certificate with an unknown critical extension': inLeaf(UNKNOWN_CRITICAL),
  'a CA with an unknown critical extension': inCa(UNKNOWN_CRITICAL),
  'a CA whose basicConstraints are not a SEQUENCE': inCa(
    extended({ basicConstraints: { critical: true, value: der.TRUE } }),
  ),
  // Table 34
  'a name outside those that its CA is permitted': inCa(nameConstraint(0, 'example')),
  'a name among those that its CA has excluded': inCa(nameConstraint(1, 'etcs')),
  'the certificate of another ETCS ID': {
    levels: 0,
    mint: (pki, holder) => pki.identity({ ...holder, id: nextEtcsId(nextEtcsId(holder.id)) }),
  },
  // Table 35
  'a certificate that is for code signing only': inLeaf(
    extended({ extKeyUsage: { ...ENCODE.extKeyUsage('codeSigning'), critical: true } }),
  ),
  'a CA whose keyUsage lacks keyCertSign': inCa(
    extended({ keyUsage: ENCODE.keyUsage('digitalSignature', 'cRLSign') }),
  ),
  'a certificate whose keyUsage is nonRepudiation only': inLeaf(
    extended({ keyUsage: ENCODE.keyUsage('nonRepudiation') }),
  ),
  'a CA that demands a policy, above a certificate without one': inCa(
    extended({ policyConstraints: { critical: true, value: der.sequence(der.integer(0, primitiveTag(0))) } }),
  ),
  // Table 36
  'a certificate with an RSA key of 1024 bits': {
    levels: 0,
    mint: async (pki, holder) => pki.identity(holder, { key: await pooledKey('rsa', 'weak', WEAK_RSA_BITS) }),
  },
  'a CA with an RSA key of 1024 bits': {
    levels: 1,
    mint: async (pki, holder) =>
      pki.identity(holder, {
        issuer: await pki.subordinate(pki.top, undefined, await pooledKey('rsa', 'weak', WEAK_RSA_BITS)),
      }),
  },
  'a certificate that is signed with SHA-1': inLeaf(({ algorithm }) => ({
    algorithm: algorithm === PROFILE_ALGORITHMS.ec ? 'ecdsa-with-SHA1' : 'sha1WithRSAEncryption',
  })),
  'a certificate with an unknown signature algorithm': claiming(
    () => der.sequence(der.oid(OID.unassigned)),
    'both',
  ),
  'a certificate that names two signature algorithms': claiming(
    ({ keyType }) => encodeAlgorithm(keyType === 'ec' ? 'ecdsa-with-SHA512' : 'sha512WithRSAEncryption'),
    'inside',
  ),
  // Table 37
  'a certificate with a wrong signature': inLeaf(WRONG_SIGNATURE),
  'a CA with a wrong signature': inCa(WRONG_SIGNATURE),
  'a CA whose public key is damaged': {
    levels: 1,
    async mint(pki, holder) {
      const change: Change = ({ publicKey }) => ({
        publicKey: invertBits(publicKey, publicKey.length - 1, 1),
      });
      return pki.identity(holder, { issuer: await pki.subordinate(pki.top, change, await newEcKey()) });
    },
  },
  "a signature algorithm that does not fit the CA's key": claiming(
    ({ keyType }) => encodeAlgorithm(PROFILE_ALGORITHMS[keyType === 'ec' ? 'rsa' : 'ec']),
    'both',
  ),
  'a certificate whose notBefore is no time': inLeaf(() => ({
    notBefore: der.text(TAG.utcTime, 'not-a-time-0Z'),
  })),
  'a certificate whose notAfter is no time': inLeaf(() => ({
    notAfter: der.text(TAG.utcTime, 'not-a-time-0Z'),
  })),
  'a certificate that is cut short': withChain(
    0,
    inLeaf(() => ({})),
    ([leaf, ...rest]) => [leaf?.subarray(0, -1) ?? [], rest].flat(),
  ),
  'an X.509 v1 certificate': inLeaf(VERSION_1),
};

/** The valid chain that is closest to a faulty one: with as many CAs that the device has never met. */
export async function twinOf({ levels }: ChainFault, pki: TestPki, holder: Holder): Promise<Identity> {
  let issuer: Authority | undefined;
  for (let level = 0; level < levels; level++) {
    issuer = await pki.subordinate(issuer ?? pki.top);
  }
  return pki.identity(holder, { issuer });
}
