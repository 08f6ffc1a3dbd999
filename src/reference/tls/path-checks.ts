/** Path validation in the reference device (RFC 5280 6.1), as far as the railway profile needs it. */
import { constructedTag, readInside } from '../../protocols/der/read.js';
import { fqdnOf } from '../../protocols/ss146/names.js';
import { type Certificate, X509_V3 } from '../../protocols/x509/certificate.js';
import { modulusBitsOf } from '../../protocols/x509/describe.js';
import {
  basicConstraintsOf,
  dnsNamesOf,
  findExtension,
  keyUsagesOf,
  purposesOf,
} from '../../protocols/x509/extensions.js';
import { attributeOf } from '../../protocols/x509/name.js';
import { hashOfAlgorithm, isSignedBy } from '../../protocols/x509/signature.js';
import type { PathCheck, PathCheckName } from './types.js';

export const LEAST_RSA_BITS = 2048;
const UNDERSTOOD = [
  'basicConstraints',
  'keyUsage',
  'extKeyUsage',
  'subjectAltName',
  'nameConstraints',
  'policyConstraints',
];
const SUBTREES = { permitted: 0, excluded: 1 };

function isValidNow({ notBefore, notAfter }: Certificate): boolean {
  return notBefore.timeMs <= Date.now() && Date.now() <= notAfter.timeMs;
}

function commonNameOf({ subject }: Certificate): string {
  return attributeOf(subject, 'CN')?.value.toLowerCase() ?? '';
}

/** The DNS names in one half of a CA's name constraints. */
function subtreesOf(ca: Certificate, half: number): string[] | undefined {
  const extension = findExtension(ca, 'nameConstraints');
  const subtrees =
    extension && readInside(extension.value).children.find(({ tag }) => tag === constructedTag(half));
  return subtrees?.children.map(({ children: [base] }) => base?.content.toString('latin1') ?? '');
}

export const hasPermittedSubtrees = (ca: Certificate): boolean =>
  subtreesOf(ca, SUBTREES.permitted) !== undefined;

function allowsName(ca: Certificate, name: string): boolean {
  const covers = (base: string): boolean => name === base || name.endsWith(`.${base}`);
  return (
    (subtreesOf(ca, SUBTREES.permitted)?.some(covers) ?? true) &&
    subtreesOf(ca, SUBTREES.excluded)?.some(covers) !== true
  );
}

/** A device meets the same few certificates in every handshake. */
const provenIssuers = new WeakMap<Certificate, Certificate>();

function isIssuedBy(certificate: Certificate, issuer: Certificate): boolean {
  if (provenIssuers.get(certificate) !== issuer && isSignedBy(certificate, issuer.publicKey.node)) {
    provenIssuers.set(certificate, issuer);
  }
  return provenIssuers.get(certificate) === issuer;
}

export const PATH_CHECKS: Record<PathCheckName, PathCheck> = {
  signatures: ({ links }) => links.every(({ certificate, issuer }) => isIssuedBy(certificate, issuer)),
  algorithmsAgree: ({ links }) =>
    links.every(({ certificate: { signature, signatureAlgorithm } }) =>
      signature.node.bytes.equals(signatureAlgorithm.node.bytes),
    ),
  ownValidity: ({ leaf }) => isValidNow(leaf),
  caValidity: ({ cas }) => cas.every(isValidNow),
  issuersAreCas: ({ cas }) => cas.every((ca) => basicConstraintsOf(ca)?.isCa === true),
  pathLength: ({ cas }) =>
    cas.slice(1).every((ca, index) => (basicConstraintsOf(ca)?.pathLength ?? cas.length) > index),
  criticalExtensions: ({ leaf, cas }) =>
    [leaf, ...cas].every(({ extensions }) =>
      extensions.every(({ critical, name }) => !critical || UNDERSTOOD.includes(name)),
    ),
  nameConstraints: ({ leaf, cas }) =>
    cas.every((ca) => (dnsNamesOf(leaf) ?? [commonNameOf(leaf)]).every((name) => allowsName(ca, name))),
  serverName: ({ leaf, peerSide, expectedPeer }) =>
    peerSide === 'client' || commonNameOf(leaf) === fqdnOf(expectedPeer),
  purpose: ({ leaf, peerSide }) => purposesOf(leaf)?.includes(`${peerSide}Auth`) ?? true,
  keyUsage: ({ leaf, cas }) =>
    (keyUsagesOf(leaf)?.includes('digitalSignature') ?? true) &&
    cas.every((ca) => keyUsagesOf(ca)?.includes('keyCertSign') ?? true),
  // Table 17 allows no certificatePolicies, so no demand for a policy can be met.
  policy: ({ cas }) => cas.every((ca) => !findExtension(ca, 'policyConstraints')),
  strength: ({ links }) =>
    links.every(
      ({ certificate: { publicKey, signatureAlgorithm } }) =>
        (modulusBitsOf(publicKey) ?? LEAST_RSA_BITS) >= LEAST_RSA_BITS &&
        hashOfAlgorithm(signatureAlgorithm.name) !== 'sha1',
    ),
  version: ({ leaf }) => leaf.version === X509_V3,
};
