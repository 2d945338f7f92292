import { ceiling, decimal, floor, fraction, plus, times, type Fraction } from './fraction.js';
import { BadValue } from './quantities.js';

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d):(\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/i;
const EXAMPLE = '"2030-01-31T09:30:00Z" or "2030-01-31T10:30:00.250+01:00"';
const DAY_MS = 86_400_000;
const BILLION = 1_000_000_000n;
const [FIRST_MS, LAST_MS] = ['0000-01-01T00:00:00Z', '9999-12-31T23:59:59Z'].map(Date.parse);

/** Whether a value is meant as a date or a time of day, well written or not. */
export const isClockTime = (value: unknown): value is string =>
  typeof value === 'string' && /^\s*\d+[-/:]\d/.test(value);

/** The seconds since 1970, with all their decimals. `Date` keeps only three, and takes 30 February for March. */
export function readClockTime(text: string): Fraction {
  const parts = TIME.exec(text);
  if (!parts) throw new BadValue(text, `is not an RFC 3339 time. Write one such as ${EXAMPLE}.`);
  const [, date, minute, second, decimals, offset] = parts;
  if (!offset) {
    throw new BadValue(
      text,
      'could be in any time zone. End it with Z for UTC, or an offset such as +01:00.',
    );
  }
  const asUtc = Date.parse(`${date}T${minute}Z`);
  const ms = Date.parse(`${date}T${minute}${offset.toUpperCase()}`) + 1000 * Number(second);
  // A leap second counts as the midnight after it, as in Unix time.
  const isSecond = Number(second) < 60 || (second === '60' && ms % DAY_MS === 0);
  if (Number.isNaN(ms) || !isSecond || !new Date(asUtc).toISOString().startsWith(`${date}T${minute}`)) {
    throw new BadValue(text, 'does not exist. Correct the date, the time of day or the offset.');
  }
  return plus(fraction(ms / 1000), decimal('0', decimals));
}

/** In UTC, rounded up to nanoseconds, with 3, 6 or 9 decimals. Undefined outside the years 0 to 9999. */
export function writeClockTime(seconds: Fraction): string | undefined {
  const nanoseconds = ceiling(times(seconds, fraction(BILLION)));
  const whole = floor(fraction(nanoseconds, BILLION));
  const ms = 1000 * Number(whole);
  if (ms < FIRST_MS || ms > LAST_MS) return undefined;
  const decimals = String(nanoseconds - whole * BILLION).padStart(9, '0');
  return `${new Date(ms).toISOString().slice(0, 20)}${decimals.replace(/(000){1,2}$/, '')}Z`;
}
