/** The target file. Each `error` is the mend that a user is shown, and each description reaches editors. */

import { z } from 'zod';
import { listOf, printable } from '../../common/text.js';
import { ETCS_ID_TYPES, typeOfEtcsId } from '../../protocols/etcs-id.js';
import { KEY_HANDLINGS } from '../../protocols/ss114/key-handling.js';
import { ca, cmp, logging, time } from './pki-schema.js';
import { APPLICATIONS_OF_ROLE, isDas, isEntity, ROLES } from './roles.js';
import { sfera } from './sfera-schema.js';
import { ss137, ss137ext } from './ss137-schema.js';
import { online, pki, tls } from './tls-schema.js';
import { traks } from './traks-schema.js';
import {
  command,
  count,
  etcsId,
  flag,
  httpUrl,
  ID_MEND,
  path,
  positive,
  SECTION_MEND,
  secret,
} from './values.js';

export const TARGET_FORMAT_VERSION = 1;

const MAX_NAME_CHARACTERS = 200;
const MAX_TIME_SCALE = 100;
const MAX_TIMEOUT_SECONDS = 2000;

const offline = z.strictObject(
  {
    keyHandling: z
      .enum(KEY_HANDLINGS, 'write single, all or both')
      .optional()
      .describe('The key handling methods that the entity implements (SUBSET-114 5.1.1.3).'),
    medium: path.describe('The top folder of the transport medium.'),
    notifications: path
      .optional()
      .describe('Where an entity puts its notifications, if not on the same medium.'),
    process: command
      .optional()
      .describe(
        'A command that makes the device read the medium, and ends when it has. {medium} stands for its path.',
      ),
    maxKeys: count.optional().describe('The most authentication keys that the entity stores.'),
    maxPeersPerKey: count.optional().describe('The most peers that the entity stores with one key.'),
    kdc: flag.default(false).describe('Whether a key distribution centre answers for the entity.'),
    secondEntity: etcsId
      .optional()
      .describe('Another disposable entity that is served from the same medium.'),
  },
  SECTION_MEND,
);

const ACTIONS_MEND = 'list the actions that the channel offers, such as [read-medium, list-keys]';

const control = z
  .strictObject(
    {
      command: command.optional().describe('A command that takes a JSON request on standard input.'),
      url: httpUrl.optional().describe('Where to POST a JSON request.'),
      token: secret.optional().describe('A bearer token for the URL.'),
      manual: flag.optional().describe('Show each request to an operator.'),
      actions: z
        .array(z.string(ACTIONS_MEND).regex(/^[a-z][a-z0-9-]*$/, ACTIONS_MEND), ACTIONS_MEND)
        .describe('The actions that the channel offers.'),
      timeoutSeconds: positive(MAX_TIMEOUT_SECONDS).default(30).describe('How long one action may take.'),
    },
    SECTION_MEND,
  )
  .refine(
    (section) => [section.command, section.url, section.manual].filter(Boolean).length === 1,
    'give exactly one of command, url and manual: true',
  );

const extensions = z.strictObject(
  {
    features: path.describe('A folder of your own feature files.'),
    steps: z
      .array(path, 'list the modules, such as [./steps.mjs]')
      .default([])
      .describe('The modules with your own steps.'),
  },
  SECTION_MEND,
);

const declarations = z
  .record(
    z.string(),
    z.string('write your declaration as text').nullable(),
    'write a clause id, a colon and your text on each line',
  )
  .nullable();

const NAME_MEND = `write the product and its version, in up to ${MAX_NAME_CHARACTERS} characters`;

const fields = z.strictObject(
  {
    $schema: z.string().optional().describe('For editors.'),
    formatVersion: z
      .literal(
        TARGET_FORMAT_VERSION,
        `write ${TARGET_FORMAT_VERSION}; a higher number needs a newer Railproof`,
      )
      .describe('The version of this format.'),
    name: z
      .string(NAME_MEND)
      .trim()
      .min(1, NAME_MEND)
      .max(MAX_NAME_CHARACTERS, NAME_MEND)
      .transform(printable)
      .describe('The product and its version, as reports show it.'),
    role: z.enum(ROLES, `write one of ${ROLES.join(', ')}`).describe('What the device is.'),
    etcsId: etcsId
      .default('')
      .describe(
        'The expanded ETCS ID of the device. For a PKI: that of the user whom Railproof plays. A DAS has none.',
      ),
    homeKmc: etcsId.optional().describe('The expanded ETCS ID of the home KMC, which the harness plays.'),
    disposable: flag.default(false).describe('The tests erase keys. Nothing is sent unless this is true.'),
    timeScale: positive(MAX_TIME_SCALE)
      .default(1)
      .describe('Multiplies our patience, never a limit of a standard.'),
    offline: offline.optional().describe('The SUBSET-114 interface.'),
    online: online.optional().describe('Where TLS connections are made.'),
    tls: tls.optional().describe('The TLS interface of SUBSET-146.'),
    ss137: ss137.optional().describe('Details of the SUBSET-137 interface, which the application km has.'),
    ss137ext: ss137ext.optional().describe('What a KMC implements of the key request extension.'),
    pki: pki.optional().describe('The PKI services that Railproof offers the device.'),
    cmp: cmp.optional().describe('The device as a CMP client of those services.'),
    ca: ca.optional().describe('The services of a PKI under test.'),
    logging: logging.optional().describe("The device's syslog."),
    time: time.optional().describe("The device's NTP."),
    sfera: sfera.optional().describe('The SFERA interface of a DAS-TS or a DAS-OB.'),
    traks: traks.optional().describe('Opts in to the experimental TRAKS profile.'),
    control: control.optional().describe('A way to drive and observe the device beside the protocol.'),
    declarations: declarations.optional().describe('Your words for the statement, by clause id.'),
    extensions: extensions.optional().describe('Your own scenarios, which count for no standard.'),
  },
  'write keys and values, as "railproof init" does',
);

function checkConsistency(target: z.infer<typeof fields>, context: z.RefinementCtx): void {
  const complain = (message: string, ...keys: string[]): void => {
    context.addIssue({ code: 'custom', message, path: keys });
  };
  const typeMend = (role: keyof typeof ETCS_ID_TYPES): string =>
    `begin it with ${ETCS_ID_TYPES[role].toString(16).padStart(2, '0')}, the ETCS ID type of the role ${role}`;

  if (isDas(target.role)) {
    const sections = [
      'etcsId',
      'homeKmc',
      'offline',
      'online',
      'tls',
      'ss137',
      'ss137ext',
      'pki',
      'cmp',
      'ca',
      'logging',
      'time',
    ] as const;
    for (const key of sections.filter((name) => target[name])) {
      complain(`remove it; it is not for the role ${target.role}`, key);
    }
    if (target.role === 'das-ob' && target.sfera && !target.sfera.tokenListen) {
      complain(
        "write where Railproof's token service listens, such as 127.0.0.1:7924",
        'sfera',
        'tokenListen',
      );
    }
    return;
  }
  if (target.sfera) {
    complain('remove it; it is for the roles das-ts and das-ob', 'sfera');
  }
  if (target.role !== 'pki' && typeOfEtcsId(target.etcsId) !== target.role) {
    complain(target.etcsId === '' ? ID_MEND : typeMend(target.role), 'etcsId');
  }
  if (target.role === 'pki' && typeOfEtcsId(target.etcsId) === undefined) {
    complain('write the expanded ETCS ID of a user of the PKI, such as 02000001', 'etcsId');
  }
  for (const section of target.role === 'pki'
    ? (['offline', 'online', 'tls', 'pki'] as const)
    : (['ca'] as const)) {
    if (target[section]) {
      complain(`remove it; it is not for the role ${target.role}`, section);
    }
  }
  if (target.cmp && (!target.pki || target.tls?.credentials === undefined)) {
    complain('add tls.credentials and pki.listen, where Railproof is the CA', 'cmp');
  }
  if (target.logging && target.tls?.credentials === undefined) {
    complain('add tls.credentials, from which the collector gets its certificate', 'logging');
  }
  if (target.homeKmc !== undefined && typeOfEtcsId(target.homeKmc) !== 'kmc') {
    complain(typeMend('kmc'), 'homeKmc');
  }
  if (isEntity(target.role) && target.offline && target.homeKmc === undefined) {
    complain('write the expanded ETCS ID of the KMC that the device trusts, such as 05000001', 'homeKmc');
  }
  if (isEntity(target.role) && target.offline && !target.offline.keyHandling) {
    complain('write single, all or both', 'offline', 'keyHandling');
  }
  const applications = APPLICATIONS_OF_ROLE[target.role];
  if (target.tls && target.role !== 'pki' && !applications.includes(target.tls.application)) {
    complain(`write ${listOf(applications, 'or')} for the role ${target.role}`, 'tls', 'application');
  }
  if (target.ss137 && typeOfEtcsId(target.ss137.onboard) !== 'obu') {
    complain(typeMend('obu'), 'ss137', 'onboard');
  }
  if (target.ss137 && !['rbc', 'riu'].includes(typeOfEtcsId(target.ss137.trackside) ?? '')) {
    complain(typeMend('rbc'), 'ss137', 'trackside');
  }
  if (target.ss137ext && target.role !== 'kmc') {
    complain('remove it; only a KMC sends or receives key requests', 'ss137ext');
  }
  if (target.offline?.secondEntity === target.etcsId) {
    complain('write the id of another entity than etcsId', 'offline', 'secondEntity');
  }
}

export const targetSchema = fields.superRefine(checkConsistency);

export type Secret = z.infer<typeof secret>;
export type Offline = z.infer<typeof offline>;
export type Control = z.infer<typeof control>;

/** A target file with its paths made absolute. */
export interface Target extends z.infer<typeof fields> {
  /** Commands run here. */
  directory: string;
  /** As the user named it; absent for an embedded device. */
  file?: string;
  /** What the file says, with secrets masked. */
  declared?: Record<string, unknown>;
  /** From the command line: scenarios that wait for minutes or hours are run too. */
  allowsLongWaits?: boolean;
  /** From the command line: the cases of each campaign on one medium. */
  fuzzCases?: number;
  /** For an embedded device: takes the place of `timeScale` in a short wait for what must not come, where that needs no handshake. */
  momentScale?: number;
}
