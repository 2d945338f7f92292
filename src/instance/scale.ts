import type { Units } from './types.js';

type Wording = (value: number) => string;

/** Words for the numbers of an instance: seconds, bytes and bit rates if it is physical, or else the numbers alone. */
export interface Scale {
  /** Of ticks, and so also of a cost, which is weight × ticks. */
  readonly time: Wording;
  /** Of one tick, as a point in time. */
  readonly moment: Wording;
  /** Of units of work. */
  readonly size: Wording;
  /** Of units of work a tick. */
  readonly rate: Wording;
  /** With every digit, for a message that sets two values side by side. */
  readonly exact: {
    readonly time: Wording;
    readonly size: Wording;
    readonly rate: Wording;
    /** A size that names its unit in any instance. */
    readonly work: Wording;
    /** Opens a sentence about one tick. */
    readonly during: Wording;
  };
  /** The unit for an axis that is so many ticks long. */
  axis(ticks: number): Axis;
}

export interface Axis {
  readonly label: string;
  /** The length of a tick, in the axis's unit. */
  readonly tick: number;
  /** The least sensible distance between two marks, in that unit. */
  readonly finestStep: number;
}

/** A number for people: grouped, and without noise after the point. */
export const figure = (value: number): string =>
  value.toLocaleString(
    'en-US',
    Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 },
  );

const PLAIN: Scale = {
  time: figure,
  moment: (tick) => `tick ${figure(tick)}`,
  size: figure,
  rate: figure,
  exact: {
    time: String,
    size: String,
    rate: String,
    work: (units) => `${units} units`,
    during: (tick) => `In tick ${tick}`,
  },
  axis: () => ({ label: 'ticks', tick: 1, finestStep: 1 }),
};

interface Multiple {
  readonly symbol: string;
  readonly worth: number;
}

const multiplesOf = (unit: string): Multiple[] =>
  ['', 'k', 'M', 'G', 'T', 'P'].map((prefix, power) => ({ symbol: prefix + unit, worth: 1000 ** power }));

const BYTES = multiplesOf('B');
const BIT_RATES = multiplesOf('bit/s');
const SECONDS = [
  { symbol: 'ns', worth: 1e-9, name: 'nanoseconds' },
  { symbol: 'µs', worth: 1e-6, name: 'microseconds' },
  { symbol: 'ms', worth: 1e-3, name: 'milliseconds' },
  { symbol: 's', worth: 1, name: 'seconds' },
];

/** The largest multiple that the value reaches, but for floating point. 0 takes the unit itself. */
const fitting = <Each extends Multiple>(multiples: Each[], value: number): Each =>
  multiples.findLast(({ worth }) => worth <= (Math.abs(value) || 1) * (1 + 1e-15)) ?? multiples[0];

function wordingIn(multiples: Multiple[], factor: number, digits: Intl.NumberFormatOptions): Wording {
  const format = new Intl.NumberFormat('en-US', digits);
  return (value) => {
    const { symbol, worth } = fitting(multiples, value * factor);
    return `${format.format((value * factor) / worth)} ${symbol}`;
  };
}

/** The scale for an answer's `units`. */
export function scaleOf(units?: Units): Scale {
  if (!units) return PLAIN;
  const { tickSeconds, start } = units;
  const wordings = (digits: Intl.NumberFormatOptions): Pick<Scale, 'time' | 'size' | 'rate'> => ({
    time: wordingIn(SECONDS, tickSeconds, digits),
    size: wordingIn(BYTES, 1, digits),
    rate: wordingIn(BIT_RATES, 8 / tickSeconds, digits),
  });
  const { time, size, rate } = wordings({ maximumSignificantDigits: 15 });
  // The schedule that a message speaks of is written in ticks.
  const withTick: Wording = (tick) => `${time(tick)} (tick ${tick})`;
  const rounded = wordings({ maximumFractionDigits: 3 });
  return {
    ...rounded,
    moment: rounded.time,
    exact: { time: withTick, size, rate, work: size, during: (tick) => `At ${withTick(tick)}` },
    axis(ticks) {
      const { name, worth } = fitting(SECONDS, ticks * tickSeconds);
      return { label: start ? `${name} from ${start}` : name, tick: tickSeconds / worth, finestStep: 0.1 };
    },
  };
}
