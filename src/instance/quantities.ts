import { quote, refusal, type CoflowError, type ErrorCode } from './errors.js';
import { decimal, fraction, over, times, type Fraction } from './fraction.js';
import { remembering } from './remembering.js';

type Kind = 'size' | 'rate' | 'duration';

/** A unit as its worth in bytes, bytes a second or seconds, or else as the units that it could stand for. */
type Unit = { kind: Kind; worth: Fraction } | { kind: Kind; readings: [string, string] };

const EXAMPLES: Record<Kind, string> = {
  size: '"1.5 GB", "512 MiB" or "40 Gbit"',
  rate: '"25 Gbit/s", "25 Gbps" or "100 MB/s"',
  duration: '"250 us", "1 ms", "90 s", "5 min" or "2 h"',
};

const SECONDS_IN: [spelling: RegExp, seconds: Fraction][] = [
  [/^(ns|nanoseconds?)$/i, fraction(1, 1e9)],
  [/^([uµμ]s|microseconds?)$/i, fraction(1, 1e6)],
  [/^(ms|msec|milliseconds?)$/i, fraction(1, 1e3)],
  [/^(s|secs?|seconds?)$/i, fraction(1)],
  [/^(mins?|minutes?)$/i, fraction(60)],
  [/^(h|hrs?|hours?)$/i, fraction(3600)],
  [/^(d|days?)$/i, fraction(86_400)],
];

const PREFIXES = 'kmgtp';
const QUANTITY = /^\+?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?\s*((?:\p{L}.*)?)$/iu;
const DATA_UNIT = /^(?:([kmgtp])(i?))??(bits?|bytes?|b|)(?:(ps)|\s*\/\s*(.+))?$/i;

/** The schemas bound the digits, and this the power of ten, so that exact arithmetic stays cheap. */
const LARGEST_EXPONENT = 40;

const unitReaders: Partial<Record<Kind, (spelling: string) => Unit | undefined>> = {};

/** A value that cannot be used. Whoever knows its place in the request makes it a refusal. */
export class BadValue extends Error {
  constructor(
    value: string | number,
    complaint: string,
    private readonly code: ErrorCode = 'invalid-request',
  ) {
    super(`${quote(value)} ${complaint}`);
  }

  at(pointer: string): CoflowError {
    return refusal(this.code, pointer, `The ${pointer.slice(pointer.lastIndexOf('/') + 1)} ${this.message}`);
  }
}

/** Reads the value at `pointer`, and refuses the request if it is bad. */
export function readAt<Value>(pointer: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadValue ? error.at(pointer) : error;
  }
}

/** A size in bytes, a rate in bytes a second, or a duration in seconds. */
export function readQuantity(kind: Kind, text: string): Fraction {
  const parts = QUANTITY.exec(text.trim());
  if (!parts) throw new BadValue(text, explainNumber(kind, text.trim()));
  const [written, whole, decimals, exponent = '0', spelling] = parts;
  if (Math.abs(Number(exponent)) > LARGEST_EXPONENT) {
    throw new BadValue(text, `has an exponent past ±${LARGEST_EXPONENT}. Correct it.`, 'out-of-range');
  }
  const unit = (unitReaders[kind] ??= remembering((each) => unitOf(each, kind)))(spelling);
  if (unit?.kind !== kind) throw new BadValue(text, explainUnit(kind, spelling, unit));
  if ('readings' in unit) {
    const amount = written.slice(0, -spelling.length).trim();
    throw new BadValue(text, eitherOf(unit.readings.map((reading) => `${amount} ${reading}`)));
  }
  return times(decimal(whole, decimals, Number(exponent)), unit.worth);
}

export const writeAs = (kind: Kind): string => `Write a ${kind} such as ${EXAMPLES[kind]}.`;

const eitherOf = (readings: string[]): string =>
  `could be ${readings.map(quote).join(' or ')}. Write the one that you mean.`;

function explainNumber(kind: Kind, text: string): string {
  if (/^[-−]\s*\.?\d/.test(text)) return 'is negative. It must be 0 or more.';
  if (/^[1-9]\d{0,2},\d{3}(?![\d,.])/.test(text)) {
    return eitherOf([text.replace(',', ''), text.replace(',', '.')]);
  }
  if (/^\d+,\d+(?![\d,.])/.test(text)) return `has a decimal comma. Write ${quote(text.replace(',', '.'))}.`;
  if (/^\d+[,.'’_\s]\d+[\d,.]/.test(text)) return 'has separators in its number. Keep only a decimal point.';
  return `is not a number with a unit. ${writeAs(kind)}`;
}

function explainUnit(kind: Kind, spelling: string, unit?: Unit): string {
  if (unit) return `is a ${unit.kind}, where a ${kind} belongs. ${writeAs(kind)}`;
  if (spelling) return `has the unknown unit ${quote(spelling)}. ${writeAs(kind)}`;
  return `is text without a unit. ${writeAs(kind)} A plain number takes no quotes.`;
}

/** `expected` only settles what a bare prefix, as in "10G" or "5m", was probably meant for. */
function unitOf(spelling: string, expected: Kind): Unit | undefined {
  if (expected === 'duration' && /^m$/i.test(spelling)) return { kind: 'duration', readings: ['min', 'ms'] };
  const data = dataUnitOf(spelling, expected);
  if (data) return data;
  const seconds = secondsIn(spelling);
  return seconds && { kind: 'duration', worth: seconds };
}

const secondsIn = (spelling: string): Fraction | undefined =>
  SECONDS_IN.find(([pattern]) => pattern.test(spelling))?.[1];

function dataUnitOf(spelling: string, expected: Kind): Unit | undefined {
  const [isMatch, prefix = '', binary = '', base, ps, period] = DATA_UNIT.exec(spelling) ?? [];
  // "ps" alone is picoseconds, and "Gps" is nothing.
  if (!isMatch || (!base && (!prefix || ps))) return undefined;
  const seconds = period === undefined ? fraction(1) : secondsIn(period);
  if (!seconds) return undefined;
  const isRate = ps !== undefined || period !== undefined || (!base && !binary && expected === 'rate');
  const kind = isRate ? 'rate' : 'size';

  const bits = bitsIn(base, spelling, isRate);
  if (bits === undefined) {
    const multiple = (/k/i.test(prefix) && !binary ? 'k' : prefix.toUpperCase()) + binary.toLowerCase();
    const per = isRate ? `/${period ?? 's'}` : '';
    return { kind, readings: [`${multiple}B${per}`, `${multiple}bit${per}`] };
  }
  const power = prefix ? PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  return { kind, worth: over(fraction((binary ? 1024 : 1000) ** power * bits, 8), seconds) };
}

/** Whether a unit counts bits or bytes, where its spelling leaves no doubt. */
function bitsIn(base: string, spelling: string, isRate: boolean): 1 | 8 | undefined {
  if (base.length > 1) return /^bit/i.test(base) ? 1 : 8;
  // Capitals throughout, as in "GBPS", say nothing about the B.
  if (base === 'B') return spelling.endsWith('PS') ? undefined : 8;
  // "Gb/s" is how links are sold, but a file of "2 Gb" is mostly one of bytes, and so is tc's "mbps".
  if (base === 'b') return isRate && /^([A-Z]|k?bps$)/.test(spelling) ? 1 : undefined;
  // Kubernetes writes bytes as "512Mi".
  return /^[A-Z]i$/.test(spelling) ? 8 : undefined;
}
