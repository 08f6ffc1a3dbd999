/** A device that asks the harness's responder about its peers (5.6.2.3, 5.6.3.3). */
import { formatAddress, listen } from '../../src/adapters/tcp.js';
import type { Identity } from '../../src/adapters/tls/options.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import type { Change } from '../../src/harness/tls/test-pki.js';
import {
  excused,
  inconclusive,
  judged,
  notRun,
  type Outcome,
  ScenarioEnd,
} from '../../src/harness/verdict.js';
import { DerError } from '../../src/protocols/der/read.js';
import type { StatusContext } from '../../src/protocols/ss146/check-ocsp.js';
import { type Authority, crlPathOf, OCSP_PATH, REVOKED_SERIAL } from '../../src/protocols/ss146/drafts.js';
import type { Row } from '../../src/protocols/ss146/row.js';
import { OCSP_CONTENT_TYPES } from '../../src/protocols/ss146/status.js';
import { ENCODE } from '../../src/protocols/x509/extensions.js';
import type { CertificateDraft } from '../../src/protocols/x509/issue.js';
import type { OcspRequest } from '../../src/protocols/x509/ocsp.js';
import { stepsFor } from '../define.js';
import { judgeRow } from '../pki/rows.js';
import { judgeFate } from '../pki/user.js';
import { BEHAVIOURS, type Behaviour } from './behaviours.js';
import { type Inquirer, serialOf } from './inquirer.js';

const step = stepsFor<Inquirer>();

/** A device that turns to the CRL when OCSP fails would rightly accept what that does not list. */
function listedIfNeeded({ target }: Inquirer): Partial<CertificateDraft> {
  return target.pki?.crlFallback === true ? { serialNumber: REVOKED_SERIAL } : {};
}

/**
 * The listed peers share one serial number, so a device may remember it as revoked.
 * Its refusal then says nothing about the response (5.6.3.3.4, 5.6.3.3.6).
 */
function unlessRemembered(inquirer: Inquirer, refusal: Outcome): Outcome {
  const isUnasked = inquirer.target.pki?.crlFallback === true && !inquirer.hasAskedAbout(REVOKED_SERIAL);
  return refusal.verdict === 'pass' && isUnasked
    ? inconclusive(
        'an OCSP request before the refusal',
        'none came; the device may remember the serial number that the CRL lists, so clear what it keeps and run this scenario alone',
      )
    : refusal;
}

async function tryPeer(
  inquirer: Inquirer,
  behaviour: Behaviour | undefined,
  change?: Change,
): Promise<Outcome> {
  const from = { change: (draft: CertificateDraft) => ({ ...listedIfNeeded(inquirer), ...change?.(draft) }) };
  const outcome = judgeFate(await inquirer.attempt(await inquirer.newPeer(behaviour, from)), 'refused');
  (await inquirer.tls()).require(
    await inquirer.connect(await inquirer.newPeer(undefined)),
    'a valid twin that is accepted',
  );
  return outcome;
}

/** One that the device cannot have asked about. Ends the scenario if it takes no such CA. */
async function newCa(inquirer: Inquirer): Promise<Authority> {
  const { pki } = inquirer;
  const isTaken =
    pki.hasRoomFor(1) &&
    (await inquirer.connect(await inquirer.newPeer(undefined, { issuer: await pki.subordinate(pki.top) })))
      .fate === 'accepted';
  if (!isTaken) {
    throw new ScenarioEnd(
      excused(
        notRun('it needs a CA that is new to the device, and the device or the credentials allow none'),
      ),
    );
  }
  return pki.subordinate(pki.top, () => listedIfNeeded(inquirer));
}

async function fallBack(inquirer: Inquirer, isListed: boolean): Promise<Identity> {
  const { pki } = inquirer;
  const cRLDistributionPoints = ENCODE.cRLDistributionPoints(
    (pki.server?.origin ?? '') + crlPathOf(pki.credentials.authority),
  );
  return inquirer.newPeer(BEHAVIOURS['answers HTTP 503'], {
    change: ({ extensions }) => ({
      extensions: { ...extensions, cRLDistributionPoints },
      ...(isListed && { serialNumber: REVOKED_SERIAL }),
    }),
  });
}

export const CLIENT_STEPS: StepDefinition<Inquirer>[] = [
  step('a peer with a new certificate has connected', async (inquirer) => {
    await inquirer.connect(await inquirer.newPeer(undefined));
  }),
  step('the device has asked about that certificate', (inquirer) => {
    const hasAsked =
      inquirer.identity !== undefined && inquirer.hasAskedAbout(serialOf(inquirer.identity, 0));
    inquirer.report(
      judged(
        hasAsked,
        'an OCSP request with its serial number',
        hasAsked ? 'one came' : `none among ${inquirer.calls.length} requests`,
      ),
    );
  }),
  step(
    'its requests have {request row}',
    ({ calls, recorder, pki }, row: Row<OcspRequest, StatusContext>) => {
      const context = { issuers: pki.credentials.path };
      judgeRow(
        recorder,
        row,
        calls.flatMap(({ request }, index) =>
          request instanceof DerError ? [] : { title: `request ${index + 1}`, message: request, context },
        ),
      );
    },
  ),
  step('each request is an OCSPRequest in DER', ({ calls, recorder }) => {
    const flaw = calls.map(({ request }) => request).find((request) => request instanceof DerError);
    recorder.report(
      calls.length > 0
        ? judged(!flaw, 'an OCSPRequest of RFC 6960 in DER', flaw?.message ?? 'each is')
        : inconclusive('a request', 'none came'),
    );
  }),
  step('each request has come by GET, or by POST as application\\/ocsp-request', ({ calls, recorder }) => {
    const odd = calls.find(
      ({ call }) =>
        call.method !== 'GET' && (call.method !== 'POST' || call.contentType !== OCSP_CONTENT_TYPES.request),
    )?.call;
    const outcome = judged(
      !odd,
      'HTTP as in RFC 6960 A.1',
      odd ? `${odd.method} of ${odd.contentType || 'no content type'}` : 'each has',
    );
    recorder.report(calls.length > 0 ? outcome : inconclusive('a request', 'none came'));
  }),
  step(
    'the device accepts a peer for which the responder {behaviour}',
    async (inquirer, behaviour: Behaviour) => {
      inquirer.report(judgeFate(await inquirer.connect(await inquirer.newPeer(behaviour)), 'accepted'));
    },
  ),
  step(
    'the device refuses a peer for which the responder {behaviour}',
    async (inquirer, behaviour: Behaviour) => {
      inquirer.report(unlessRemembered(inquirer, await tryPeer(inquirer, behaviour)));
    },
  ),
  step('the device refuses a peer whose certificate names a responder at a closed port', async (inquirer) => {
    const { host = '' } = inquirer.pki.server?.address ?? {};
    const listener = await listen({ host, port: 0 }, (socket) => socket.destroy());
    await listener.close();
    const authorityInfoAccess = ENCODE.authorityInfoAccess(
      `http://${formatAddress(listener.address)}${OCSP_PATH}`,
    );
    // A device that is set up with one responder asks the usual one all the same.
    const behaviour = BEHAVIOURS['closes the connection'];
    inquirer.report(
      await tryPeer(inquirer, behaviour, ({ extensions }) => ({
        extensions: { ...extensions, authorityInfoAccess },
      })),
    );
  }),
  step(
    'the device should refuse a peer that it has accepted, once the responder {behaviour}',
    async (inquirer, behaviour: Behaviour) => {
      const identity = await inquirer.newPeer(undefined);
      (await inquirer.tls()).require(await inquirer.connect(identity));
      await inquirer.spoil(behaviour, serialOf(identity, 0));
      inquirer.advise(judgeFate(await inquirer.attempt(identity), 'refused'));
    },
  ),
  step(
    'the device should refuse a peer for which the responder {behaviour}',
    async (inquirer, behaviour: Behaviour) => {
      inquirer.advise(unlessRemembered(inquirer, await tryPeer(inquirer, behaviour)));
    },
  ),
  step(
    'the device refuses a peer under a new CA for which the responder {behaviour}',
    async (inquirer, behaviour: Behaviour) => {
      const identity = await inquirer.newPeer(behaviour, { issuer: await newCa(inquirer) }, 1);
      inquirer.report(unlessRemembered(inquirer, judgeFate(await inquirer.attempt(identity), 'refused')));
    },
  ),
  step(
    'while the responder is down, the device accepts a peer that the CRL does not list',
    async (inquirer) => {
      inquirer.report(judgeFate(await inquirer.connect(await fallBack(inquirer, false)), 'accepted'));
    },
  ),
  step('while the responder is down, the device refuses a peer that the CRL lists', async (inquirer) => {
    inquirer.report(judgeFate(await inquirer.attempt(await fallBack(inquirer, true)), 'refused'));
  }),
];
