/** The sections of the target file for the services around TLS: `cmp`, `ca`, `logging` and `time`. */

import { z } from 'zod';
import { DAY_SECONDS } from '../../common/units.js';
import { PASSPHRASE_ENCODINGS } from '../../protocols/cmp/protection.js';
import { APPLICATIONS } from '../../protocols/ss146/application.js';
import { TEST_ORGANISATION } from '../../protocols/ss146/names.js';
import { address, pkiAddress } from './tls-schema.js';
import { httpUrl, path, positive, SECTION_MEND, secret } from './values.js';

const MAX_DAYS = 3650;
/** RFC 5905 7.3 */
const POLL_SECONDS = { usual: 64, most: 131_072 };
const WAYS_MEND = 'list passphrase, certificate or both';
const PATTERN_MEND = 'write a regular expression in single quotes';

function pattern(...groups: string[]): z.ZodString {
  const compiles = (text: string): boolean => {
    try {
      return new RegExp(text, 'i') instanceof RegExp;
    } catch {
      return false;
    }
  };
  return z
    .string(PATTERN_MEND)
    .refine(compiles, PATTERN_MEND)
    .refine(
      (text) => groups.every((name) => text.includes(`(?<${name}>`)),
      `give it the groups ${groups.map((name) => `(?<${name}>\\d+)`).join(' and ')}`,
    );
}

export const cmp = z.strictObject(
  {
    firstBy: z
      .array(z.enum(['passphrase', 'certificate'], WAYS_MEND), WAYS_MEND)
      .min(1, WAYS_MEND)
      .default(['passphrase'])
      .describe('How the device can authenticate its first request.'),
    passphrase: secret
      .optional()
      .describe('Default: a new one for each request, which the control action enrol hands over.'),
    renewBeforeDays: positive(MAX_DAYS)
      .optional()
      .describe('How long before its certificate expires the device asks for another.'),
  },
  SECTION_MEND,
);

export const ca = z
  .strictObject(
    {
      application: z
        .enum(APPLICATIONS, 'write km, ato or etcs')
        .describe('The application whose certificates the CA issues.'),
      root: path.describe('The root certificate.'),
      chain: path
        .optional()
        .describe('The certificates from the issuing CA up to the root, if the root does not issue itself.'),
      cmp: httpUrl.optional().describe('Where the PKI takes CMP requests.'),
      ocsp: httpUrl
        .optional()
        .describe('Its OCSP responder. Default: the one that its certificates name, if that is allowed.'),
      crl: httpUrl
        .optional()
        .describe(
          'The CRL of the issuing CA. Default: the one that its certificates name, if that is allowed.',
        ),
      crlSigner: path
        .optional()
        .describe('The certificate whose key signs the CRL, if that is not the key of the CA.'),
      allowedOrigins: z
        .array(httpUrl, 'list addresses, such as [http://192.0.2.20:8080]')
        .default([])
        .describe('Where a URL in a certificate may lead, beside the origin of cmp.'),
      country: z
        .string()
        .default(TEST_ORGANISATION.C)
        .describe('The C in the name of the user that Railproof plays.'),
      organisation: z.string().default(TEST_ORGANISATION.O).describe('The O in that name.'),
      passphrase: secret.optional().describe("That user's passphrase."),
      passphraseEncoding: z
        .enum(PASSPHRASE_ENCODINGS, `write one of ${PASSPHRASE_ENCODINGS.join(', ')}`)
        .optional()
        .describe('Default: utf-8 for KM, and utf-16be otherwise.'),
      reference: z
        .string()
        .optional()
        .describe('The senderKID that goes with the passphrase. Default: the common name.'),
      deviceCertificate: z
        .strictObject({ chain: path, key: path }, 'write {chain: PATH, key: PATH}')
        .optional()
        .describe('A certificate by which that user may ask for its first one.'),
      confirmSeconds: positive(DAY_SECONDS)
        .optional()
        .describe('After how long the PKI revokes a certificate that was not confirmed.'),
      goodCertificate: path
        .optional()
        .describe('A valid certificate to ask about, in the place of one that Railproof enrols for.'),
      revokedCertificate: path
        .optional()
        .describe('A revoked certificate to ask about, in the place of the control action revoke.'),
    },
    SECTION_MEND,
  )
  .refine(
    ({ cmp: url, passphrase, deviceCertificate }) =>
      url === undefined || (passphrase ?? deviceCertificate) !== undefined,
    {
      path: ['passphrase'],
      error: 'CMP needs this or deviceCertificate; write {env: VARIABLE} or {file: PATH}',
    },
  );

export const logging = z.strictObject(
  {
    listen: pkiAddress.describe("Where Railproof's syslog collector listens."),
    codes: pattern('reason', 'subReason')
      .optional()
      .describe('Finds the reason and the sub-reason in a message. Default: as in reason=1 sub-reason=10.'),
    address: pattern()
      .optional()
      .describe('Finds the address in a message. Default: any IP address or ETCS name.'),
    renewalAlarm: pattern()
      .optional()
      .describe('Finds the alarm about a renewal that has failed. Default: a warning about a certificate.'),
    session: pattern()
      .optional()
      .describe('Finds the session in a message. Default: the word session, or a port.'),
  },
  SECTION_MEND,
);

export const time = z
  .strictObject(
    {
      listen: address.optional().describe("Where Railproof's NTP server listens."),
      secondListen: address.optional().describe('Where a second one listens, for a device with two sources.'),
      pollSeconds: positive(POLL_SECONDS.most)
        .default(POLL_SECONDS.usual)
        .describe('The longest time between two requests of the device.'),
      address: address.optional().describe('Where the device itself serves NTP.'),
    },
    SECTION_MEND,
  )
  .refine(({ listen, address: own }) => (listen ?? own) !== undefined, 'give listen, address or both');

export type Ca = z.infer<typeof ca>;
export type Logging = z.infer<typeof logging>;
