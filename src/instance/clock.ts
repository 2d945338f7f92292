import { refusal } from './errors.js';
import { fraction, isBelow, minus, over, plus, times, toNumber, type Fraction } from './fraction.js';
import { BadValue, readAt, readQuantity } from './quantities.js';
import { isClockTime, readClockTime, writeClockTime } from './rfc3339.js';
import type { Units } from './types.js';

const SHORTEST_TICK = fraction(1, 1e9);

/** The ticks of a physical instance: how long one is, and when the first begins. */
export class Clock {
  /** As an answer reports it. */
  readonly units: Units;
  /** In seconds. */
  readonly tick: Fraction;
  private readonly start?: Fraction;

  constructor(tick = '1 ms', start?: string) {
    this.tick = readAt('/tick', () => readQuantity('duration', tick));
    if (isBelow(this.tick, SHORTEST_TICK)) {
      throw new BadValue(tick, 'is too short. Make it 1 ns or more.', 'out-of-range').at('/tick');
    }
    this.units = { tickSeconds: toNumber(this.tick) };
    if (start === undefined) return;
    this.start = readAt('/start', () => readClockTime(start));
    this.units.start = start.toUpperCase().replace(' ', 'T');
  }

  ticksIn(duration: string): Fraction {
    return over(readQuantity('duration', duration), this.tick);
  }

  /** For a duration from tick 0, or a clock time. Negative before `start`. */
  ticksUntil(moment: string): Fraction {
    if (!isClockTime(moment)) return this.ticksIn(moment);
    const time = readClockTime(moment);
    if (this.start) return over(minus(time, this.start), this.tick);
    const fix = 'Add "start" beside "model", or give every job its release as a clock time.';
    throw new BadValue(moment, `is a clock time, but the time of tick 0 is not known. ${fix}`);
  }

  /** The RFC 3339 time at which a tick begins, where `start` is known. */
  timeAt(tick: number): string | undefined {
    if (!this.start) return undefined;
    const time = this.write(this.start, tick);
    if (time) return time;
    const message = 'The schedule leaves the years 0 to 9999. Check the start, the sizes and the rates.';
    throw refusal('out-of-range', '/start', message);
  }

  /** Whether `time` is what `timeAt(tick)` gives, in any offset. */
  isTimeOf(tick: number, time: string): boolean {
    try {
      const expected = this.start && this.write(this.start, tick);
      return expected !== undefined && writeClockTime(readClockTime(time)) === expected;
    } catch (error) {
      if (error instanceof BadValue) return false;
      throw error;
    }
  }

  private write(start: Fraction, tick: number): string | undefined {
    return writeClockTime(plus(start, times(fraction(tick), this.tick)));
  }
}
