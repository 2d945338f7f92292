import type { Meter } from '../../graph/meter.js';

/** Reading the clock is slow, so it is read once in this much work. */
const WORK_PER_CLOCK_READ = 20_000;

/** At most this much work, and this share of the time that is left. */
export interface Allowance {
  readonly work?: number;
  readonly share?: number;
}

class Exhausted extends Error {
  constructor(readonly budget: Budget) {
    super('A budget ran out with no step to catch it.');
  }
}

/**
 * An allowance of work and of time. Work decides when a step ends, so that answers repeat; the clock is
 * only the limit, and `wasCutShort` records that it struck. A unit of work is roughly a nanosecond or two.
 */
export class Budget implements Meter {
  spent = 0;
  private untilClockRead = 0;
  private readonly shared: { cutShort: boolean; lastCall: number };

  constructor(
    /** On the scale of `performance.now()`. */
    public endsAt = Infinity,
    private readonly allowance = Infinity,
    private readonly parent?: Budget,
  ) {
    this.shared = parent?.shared ?? { cutShort: false, lastCall: Infinity };
  }

  get wasCutShort(): boolean {
    return this.shared.cutShort;
  }

  get msLeft(): number {
    return Math.max(0, Math.min(this.endsAt, this.shared.lastCall) - performance.now());
  }

  get workLeft(): number {
    return Math.min(this.allowance - this.spent, this.parent?.workLeft ?? Infinity);
  }

  /** Throws when the work or the time is used up, to be caught by `attempt`. */
  spend(work: number): void {
    this.charge(work);
    if ((this.untilClockRead -= work) > 0) return;
    this.untilClockRead = WORK_PER_CLOCK_READ;
    if (this.msLeft === 0) this.expire();
  }

  /** No step goes on past this time, not even one that is running. */
  endAllBy(time: number): void {
    this.shared.lastCall = time;
  }

  /** Ends the step as out of time, for a library that has watched the clock itself. */
  expire(): never {
    this.noteCutShort();
    throw new Exhausted(this);
  }

  noteCutShort(): void {
    this.shared.cutShort = true;
  }

  /** Counts work that has a result worth keeping. If that uses up the allowance, the next step ends. */
  spendAtMost(work: number): void {
    this.charge(Math.max(0, Math.min(work, Math.floor(this.workLeft))));
  }

  /** Runs a step on an allowance. Undefined if that ran out. */
  attempt<Result>(
    { work = Infinity, share = 1 }: Allowance,
    step: (budget: Budget) => Result,
  ): Result | undefined {
    const portion = new Budget(share < 1 ? performance.now() + share * this.msLeft : this.endsAt, work, this);
    try {
      portion.spend(0);
      return step(portion);
    } catch (error) {
      if (error instanceof Exhausted && error.budget === portion) return undefined;
      throw error;
    }
  }

  private charge(work: number): void {
    this.parent?.charge(work);
    if ((this.spent += work) > this.allowance) throw new Exhausted(this);
  }
}

/** For work that must finish, however long it takes. */
export const UNMETERED: Meter = { spend: () => {} };
