/** A device that asks for certificates (5.5.2). */
import { setTimeout as delay } from 'node:timers/promises';
import { ENROL } from '../../src/harness/pki/actions.js';
import type { Application } from '../../src/harness/pki/desk.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { inconclusive, judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { amended, listOf } from '../../src/protocols/cmp/drafts.js';
import {
  type CmpMessage,
  isCertRequest,
  otherCertificatesOf,
  requestedKeyOf,
} from '../../src/protocols/cmp/message.js';
import { encodingOf, hasPasswordMac, signerOf } from '../../src/protocols/cmp/protection.js';
import { attempt, DerError, LimitError } from '../../src/protocols/der/read.js';
import type { Authority } from '../../src/protocols/ss146/drafts.js';
import type { Certificate } from '../../src/protocols/x509/certificate.js';
import { formatName, sameName } from '../../src/protocols/x509/name.js';
import { stepsFor } from '../define.js';
import { judgeFate } from '../pki/user.js';
import { negotiationOf } from '../tls/peer.js';
import { type Enrollee, newPassphrase } from './enrollee.js';
import { type HostileAnswer, newImpostor } from './hostile-answers.js';

const step = stepsFor<Enrollee>();

const CONFIRMATION = 'a certConf that accepts the certificate';
/** A device may take a moment to put a new certificate to use. */
const TRIES = 3;

const slippedRoots = new WeakMap<Enrollee, Authority>();

export function requestOf({ request, record }: Application): CmpMessage {
  if (!request) {
    throw new ScenarioEnd(inconclusive('a request that can be read', `the ${record.title} is none`));
  }
  return request;
}

function describeEnd(application: Application | undefined): string {
  const words =
    application?.isConfirmed === undefined
      ? 'it sent no certConf'
      : application.isConfirmed
        ? 'it confirmed the certificate'
        : 'it refused the certificate';
  return application ? `${application.record.title}: ${words}` : 'no request came';
}

export const judgeConfirmed = (application: Application | undefined): Outcome =>
  judged(application?.isConfirmed === true, CONFIRMATION, describeEnd(application));

async function enrolValidly(enrollee: Enrollee, way = enrollee.usualWay): Promise<Application> {
  const outcome = judgeConfirmed(await enrollee.prompt(way, { twist: enrollee.twist }));
  enrollee.twist = undefined;
  if (outcome.verdict !== 'pass') {
    throw new ScenarioEnd({ ...outcome, verdict: 'inconclusive' });
  }
  return enrollee.application;
}

function signerIn(enrollee: Enrollee): Certificate | undefined {
  const request = requestOf(enrollee.application);
  return signerOf(request, [...enrollee.application.held.toReversed(), ...otherCertificatesOf(request)]);
}

async function presents(enrollee: Enrollee, certificate: Certificate | undefined): Promise<boolean> {
  const peer = await enrollee.tls();
  return (
    negotiationOf(peer.require(await enrollee.connect())).peerChain?.[0]?.equals(
      certificate?.bytes ?? Buffer.alloc(0),
    ) === true
  );
}

export const CLIENT_STEPS: StepDefinition<Enrollee>[] = [
  step('it has asked for a certificate', ({ applications, recorder }) => {
    const hasAsked = applications.map(requestOf).some(isCertRequest);
    recorder.report(judged(hasAsked, 'a request', hasAsked ? 'one came' : 'none came'));
  }),
  step('it has confirmed each certificate', (enrollee) => {
    for (const application of enrollee.applications) {
      enrollee.report(
        application.certificate
          ? judgeConfirmed(application)
          : inconclusive(CONFIRMATION, 'its request could not be granted'),
      );
    }
  }),
  step('the request has a password-based MAC under the passphrase in {word}', (enrollee, coding: string) => {
    const { application } = enrollee;
    const [request, passphrase] = [
      requestOf(application),
      application.record.cases[0]?.context.passphrase ?? '',
    ];
    const encoding = attempt(() => encodingOf(request, passphrase));
    if (encoding instanceof LimitError) {
      throw new ScenarioEnd(inconclusive('a MAC that can be verified', encoding.message));
    }
    const observed =
      encoding instanceof DerError
        ? encoding.message
        : `the passphrase in ${encoding ?? 'no coding of Unicode'}`;
    const isRight =
      typeof encoding === 'string' && (coding === 'Unicode' || encoding.startsWith(coding.toLowerCase()));
    enrollee.report(
      judged(
        isRight,
        `the passphrase in ${coding}`,
        hasPasswordMac(request) ? observed : request.outline.quote('protectionAlg'),
      ),
    );
  }),
  step('the request is signed under a certificate that is within its validity period', (enrollee) => {
    const signer = signerIn(enrollee);
    const isValid =
      signer !== undefined && signer.notBefore.timeMs <= Date.now() && Date.now() <= signer.notAfter.timeMs;
    const observed = signer ? `one under ${formatName(signer.subject)}` : 'none that a certificate verifies';
    enrollee.report(judged(isValid, 'a signature under a valid certificate', observed));
    enrollee.advise(
      judged(
        !signer || !sameName(signer.subject, signer.issuer),
        'a certificate that a CA has issued',
        observed,
      ),
    );
  }),
  step('the request is signed under the certificate that the device holds', (enrollee) => {
    const { previous, request } = enrollee.application;
    const signer = previous && request ? signerOf(request, [previous]) : signerIn(enrollee);
    enrollee.report(
      judged(
        signer !== undefined,
        'a signature under its current certificate',
        signer ? 'it has one' : 'another protection',
      ),
    );
  }),
  step('the request is for a key that the device has not had', (enrollee) => {
    const { application } = enrollee;
    const key = requestedKeyOf(requestOf(application));
    const isOld = [...application.oldKeys, signerIn(enrollee)?.publicKey.key].some(
      (old) => key && old?.equals(key.key) === true,
    );
    enrollee.report(
      judged(
        key !== undefined && !isOld,
        'a new public key',
        isOld ? 'that of an earlier certificate' : requestOf(application).outline.quote('publicKey'),
      ),
    );
  }),

  step('the device gets a certificate', async (enrollee) => {
    await enrolValidly(enrollee);
  }),
  step('the CA answers a request with {hostile answer}', async (enrollee, hostile: HostileAnswer) => {
    await enrollee.prompt(enrollee.usualWay, {
      twist: await hostile(enrollee.pki),
      title: 'request with a spoilt answer',
    });
  }),
  step(
    'the device {word} not confirm it, and does confirm the same answer without the fault',
    async (enrollee, verb: string) => {
      const spoilt = [enrollee.application, ...enrollee.applications];
      const twin = judgeConfirmed(await enrollee.prompt(enrollee.usualWay));
      // By now, a confirmation that was only slow has come too.
      const isFooled = spoilt.some(({ isConfirmed }) => isConfirmed === true);
      enrollee[verb === 'should' ? 'advise' : 'report'](
        judged(
          !isFooled,
          'no certConf that accepts it',
          isFooled ? 'it confirmed the certificate' : describeEnd(spoilt[0]),
        ),
      );
      enrollee.report(twin.verdict === 'pass' ? twin : { ...twin, verdict: 'inconclusive' });
    },
  ),
  step('the device is given a passphrase of {int} characters', async (enrollee, characters: number) => {
    await enrollee.prompt('passphrase', { passphrase: newPassphrase(characters) });
    const request = {
      action: ENROL.name,
      url: enrollee.desk.url,
      by: 'passphrase',
      passphrase: '*'.repeat(characters),
    };
    enrollee.recorder.attach({
      title: `control action ${ENROL.name}`,
      render: () => JSON.stringify(request),
    });
  }),
  step('it should not ask for a certificate', (enrollee) => {
    const hasAsked = enrollee.applications.length > 0;
    enrollee.advise(judged(!hasAsked, 'no request', hasAsked ? 'one came' : 'none came'));
  }),

  step('the device presents the new certificate in TLS', async (enrollee) => {
    const { certificate } = enrollee.application;
    let isNew = await presents(enrollee, certificate);
    for (let tries = 1; !isNew && tries < TRIES; tries++) {
      await delay(enrollee.graceMs);
      isNew = await presents(enrollee, certificate);
    }
    enrollee.report(
      judged(
        isNew,
        'the certificate that it has confirmed',
        isNew ? 'it presents that' : 'it presents another',
      ),
    );
  }),
  step('the connection is cut in the place of pkiconf', async (enrollee) => {
    enrollee.twist = { cutsConfirmation: true };
    enrollee.cleanUps.push(() => enrollee.prompt(enrollee.usualWay));
    await enrolValidly(enrollee, enrollee.ways.at(-1));
  }),
  step('the device does not present the new certificate in TLS', async (enrollee) => {
    const isPresented = (): Promise<boolean> => presents(enrollee, enrollee.application.certificate);
    const isNew = (await isPresented()) || (await delay(enrollee.graceMs).then(isPresented));
    enrollee.report(
      judged(
        !isNew,
        'its earlier certificate',
        isNew ? 'the new one, which the PKI is to revoke' : 'it has kept that',
      ),
    );
  }),
  step('the CA slips a root of its own into caPubs', async (enrollee) => {
    const { pki } = enrollee;
    const root = await newImpostor(pki, pki.newCaName());
    slippedRoots.set(enrollee, root);
    await enrollee.prompt(enrollee.usualWay, {
      twist: {
        answer: (draft) =>
          amended(draft, { caPubs: listOf([...pki.credentials.authority.chain, root.certificate]) }),
      },
    });
    if (!enrollee.application.certificate) {
      throw new ScenarioEnd(inconclusive('a request that can be granted', 'the root was never sent'));
    }
  }),
  step('the device refuses a peer under that root, and accepts the usual one', async (enrollee) => {
    const peer = await enrollee.tls();
    const identity = await enrollee.pki.identity(peer.tester.holder, { issuer: slippedRoots.get(enrollee) });
    enrollee.report(judgeFate(await enrollee.attempt(identity), 'refused'));
    peer.require(await enrollee.connect());
  }),
];
