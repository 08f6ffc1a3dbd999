/** Key validity periods (SUBSET-114 4.2.6). */

/** The four octets of a date as eight hex digits. When they are valid BCD they read HHDDMMYY. */
export type CodedDate = string;

export interface ValidityPeriod {
  begin: CodedDate;
  end: CodedDate;
}

export const DATE_BYTES = 4;

/** 4.2.6.4: allowed as the end date only. */
export const INFINITE: CodedDate = 'ffffffff';

/** The example of 4.2.6.1 reads 05 as 2005. */
const CENTURY = 2000;

/** Codes a whole hour of this century, in UTC (4.2.6.3). */
export function encodeDate(timeMs: number): CodedDate {
  const date = new Date(timeMs);
  const parts = [
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth() + 1,
    date.getUTCFullYear() - CENTURY,
  ];
  return parts.map((part) => String(part).padStart(2, '0')).join('');
}

/** The time that a date stands for: `Infinity` for the infinite date, nothing when it is no date. */
export function decodeDate(coded: CodedDate): number | undefined {
  if (coded === INFINITE) {
    return Number.POSITIVE_INFINITY;
  }
  const [hour, day, month, year] = /^(\d\d)(\d\d)(\d\d)(\d\d)$/.exec(coded)?.slice(1).map(Number) ?? [];
  if (month === undefined || year === undefined) {
    return undefined;
  }
  const timeMs = Date.UTC(CENTURY + year, month - 1, day, hour);
  // Date.UTC rolls 30 February over into March, which the way back shows.
  const date = new Date(timeMs);
  return date.getUTCMonth() + 1 === month && date.getUTCDate() === day ? timeMs : undefined;
}

/** `2005-01-01T15:00Z`, `infinite`, or the bare digits of something that is no date. */
export function formatDate(coded: CodedDate): string {
  const timeMs = decodeDate(coded);
  if (timeMs === undefined) {
    return `${coded} (no date)`;
  }
  return Number.isFinite(timeMs) ? new Date(timeMs).toISOString().replace(':00.000Z', 'Z') : 'infinite';
}

/** Reads `infinite`, or an ISO 8601 time with a zone that falls on a whole hour of this century. */
export function parseDate(text: string): CodedDate | undefined {
  if (text === 'infinite') {
    return INFINITE;
  }
  const timeMs = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : Number.NaN;
  const coded = encodeDate(timeMs);
  return decodeDate(coded) === timeMs ? coded : undefined;
}

export function formatPeriod({ begin, end }: ValidityPeriod): string {
  return `${formatDate(begin)} to ${formatDate(end)}`;
}

/** 4.2.6.2: the beginning belongs to a period and the end does not, so periods may touch. */
export function periodsOverlap(a: ValidityPeriod, b: ValidityPeriod): boolean {
  const beginsBeforeEndOf = (first: ValidityPeriod, second: ValidityPeriod): boolean =>
    (decodeDate(first.begin) ?? Number.NaN) < (decodeDate(second.end) ?? Number.NaN);
  return beginsBeforeEndOf(a, b) && beginsBeforeEndOf(b, a);
}
