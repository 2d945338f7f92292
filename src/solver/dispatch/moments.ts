import { largest, smallest, sum } from '../../graph/arrays.js';
import type { Problem } from '../../models/problem.js';
import { UNLIMITED } from '../../models/parts/capacities.js';

/** With fewer moments than this, the units are coarse, and whole ticks do as well. */
const FEWEST_MOMENTS = 16;
/** Rates without a large common divisor are rounded down, by no more than one part in this many. */
const PRECISION = 1024;

/** Cuts each tick into equal moments, which are counted from the tick `origin`. */
export class Moments {
  constructor(
    readonly perTick: number,
    private readonly origin: number,
    /** Whether some rates lose a little. */
    readonly isRounded = false,
  ) {}

  startOf(tick: number): number {
    return (tick - this.origin) * this.perTick;
  }

  /** The tick that the moment lies in. */
  tickOf(moment: number): number {
    // The remainder of doubles is slow.
    if (this.perTick === 1) return this.origin + moment;
    return this.origin + (moment - (moment % this.perTick)) / this.perTick;
  }

  /** The first tick that starts at the moment or later. */
  tickFrom(moment: number): number {
    const tick = this.tickOf(moment);
    return this.startOf(tick) < moment ? tick + 1 : tick;
  }

  perMoment(rate: number): number {
    return rate < UNLIMITED ? (rate - (rate % this.perTick)) / this.perTick : rate;
  }
}

export const WHOLE_TICKS = new Moments(1, 0);

/**
 * In fine units a flow ends in the middle of a tick. Sharing out the rest of that tick breaks the rates along all
 * paths into fragments, which never join again. So flows on paths hand over at the very moment, as in coarse units.
 */
export function momentsFor({ structure, maxRate, release, horizon, stages }: Problem): Moments {
  if (structure.kind !== 'paths') return WHOLE_TICKS;
  const rates = [...new Set(structure.capacity), ...new Set(maxRate)].filter(
    (rate) => rate > 0 && rate < UNLIMITED,
  );
  let moments = commonMeasure(rates);
  const origin = Math.min(horizon, smallest(release));
  const span = largest(release) - origin + (stages ? sum(stages.delay) + release.length : 0);
  // Moments must stay exact, and some unit of work is done in each one after the last release, unless stages wait.
  while (moments >= FEWEST_MOMENTS && (span + 1) * moments + horizon > Number.MAX_SAFE_INTEGER) {
    moments = Math.floor(moments / (moments % 5 === 0 ? 5 : 2));
  }
  return moments >= FEWEST_MOMENTS
    ? new Moments(
        moments,
        origin,
        rates.some((rate) => rate % moments > 0),
      )
    : WHOLE_TICKS;
}

/** The largest number of which all rates are multiples, exactly if that is large, or else nearly. */
function commonMeasure(rates: number[]): number {
  const divisor = rates.reduce(greatestCommonDivisor, 0);
  const slowest = smallest(rates);
  if (divisor === 0 || slowest <= divisor * PRECISION) return divisor;
  for (let parts = 1; ; parts++) {
    const measure = Math.floor(slowest / parts);
    if (rates.every((rate) => (rate % measure) * PRECISION <= rate)) return measure;
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}
