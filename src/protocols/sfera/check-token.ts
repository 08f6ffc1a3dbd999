/** A token by itself, against Tables 6 to 8 of Appendix B. */

import { printable, shorten } from '../../common/text.js';
import { DAY_SECONDS } from '../../common/units.js';
import { breach, caution, type Finding } from '../finding.js';
import { ASYMMETRIC_ALGORITHM } from '../jwt/mint.js';
import type { Jwt, Members } from '../jwt/parse.js';
import { COMPANY_CODE } from './check-header.js';
import { CLAIM, ROLE, THUMBPRINT, TIME_CLAIMS, TOKEN_TYPE } from './claims.js';

const MAX_QUOTED_CHARACTERS = 80;
/** In the year 5138. A larger time is in milliseconds. */
const MAX_SECONDS = 1e11;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const LEVEL = '[^/+#]+';
const TRAIN_OF_TABLE_4 = new RegExp(`^${LEVEL}_${DATE}(_${LEVEL})?$`);
const TRAIN_OF_THE_EXAMPLES = new RegExp(`^${DATE}_${LEVEL}$`);

function quote(members: Members, name: string): string {
  const value = members[name];
  return value === undefined
    ? `no ${name}`
    : printable(`${name} ${shorten(JSON.stringify(value), MAX_QUOTED_CHARACTERS)}`);
}

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const matching =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    isText(value) && pattern.test(value);

export function checkToken({ header, claims }: Jwt): Finding[] {
  const rule = (
    members: Members,
    row: string,
    name: string,
    expected: string,
    isMet: (value: unknown) => boolean,
  ): Finding[] => (isMet(members[name]) ? [] : [breach(`SFERA-1.5/${row}`, expected, quote(members, name))]);
  const advised = (findings: Finding[], reading: string): Finding[] =>
    findings.map((finding) => ({ ...finding, verdict: 'warn', reading }));
  const lifeSeconds = Number(claims.exp) - Number(claims.nbf);
  const train = rule(
    claims,
    'T7-train',
    CLAIM.train,
    'a train identifier of Table 4',
    matching(TRAIN_OF_TABLE_4),
  );
  return [
    ...rule(header, 'T8-typ', 'typ', `the typ ${TOKEN_TYPE}`, (value) => value === TOKEN_TYPE),
    ...rule(header, 'T8-alg', 'alg', 'an asymmetric algorithm', matching(ASYMMETRIC_ALGORITHM)),
    ...rule(
      header,
      'T8-kid',
      'kid',
      'text as its kid, or none',
      (value) => value === undefined || isText(value),
    ),
    ...advised(
      rule(header, 'T8-x5t', THUMBPRINT, 'a SHA-256 hash in base64url', matching(/^[\w-]{43}$/)),
      'sfera/key-information',
    ),
    ...['iss', 'sub', 'jti'].flatMap((name) =>
      rule(claims, `T6-${name}`, name, `text as its ${name}`, isText),
    ),
    ...rule(
      claims,
      'T6-aud',
      'aud',
      'text or a list of texts as its aud',
      (value) => [value].flat().length > 0 && [value].flat().every(isText),
    ),
    ...TIME_CLAIMS.flatMap((name) =>
      rule(
        claims,
        `T6-${name}`,
        name,
        `seconds since 1970 as its ${name}`,
        (value) => typeof value === 'number' && value >= 0 && value < MAX_SECONDS,
      ),
    ),
    ...rule(
      claims,
      'T6-nbf',
      'nbf',
      'an nbf that is not after exp',
      () => Number.isNaN(lifeSeconds) || lifeSeconds >= 0,
    ),
    ...(lifeSeconds > DAY_SECONDS
      ? [caution('SFERA-1.3.1/T1-8', 'a short life, such as an hour', `${lifeSeconds} s`)]
      : []),
    ...rule(claims, 'T7-ru', CLAIM.ru, 'a company code', matching(COMPANY_CODE)),
    ...(matching(TRAIN_OF_THE_EXAMPLES)(claims[CLAIM.train]) ? advised(train, 'sfera/train-order') : train),
    ...rule(claims, 'T7-role', CLAIM.role, 'active, read-only or no role', (value) =>
      [undefined, ROLE.active, ROLE.readOnly].some((role) => role === value),
    ),
  ];
}
