import { TooLarge } from '../limits/too-large.js';
import { WAIT, type Entry, type Steps } from './method.js';
import type { Run } from './run.js';

/** As shares of the cost: the least gain that counts, and the most. Large ones come early, and say little about what is left. */
const GAIN = { least: 1e-4, most: 0.01 };
/** A higher bound is worth this much of a lower cost. */
const WORTH_OF_PROOF = 0.1;
/** A step may take this many times its estimate, and always the least allowance. */
const OVERRUN = 4;
const LEAST_ALLOWANCE = 2e8;
/** A part has stalled when this much work, and as much as went before, has gained nothing. */
const patienceFor = (tasks: number): number => Math.min(1e10, 5e7 + 5e6 * tasks);

/** The work on one part: in all, and up to its last gain, which left this gap. */
interface Account {
  spent: number;
  gainedAt: number;
  gain: number;
}

/** One method at work on one part, with what it has spent and gained. */
export class Worker {
  private steps?: Steps;
  private estimate = 0;
  private spent = 0;
  private recentGain = 0;
  private leeway = 1;

  static team(run: Run, entries: readonly Entry[]): Worker[] {
    const account = { spent: 0, gainedAt: 0, gain: 0 };
    return entries.map((entry) => new Worker(run, entry, account));
  }

  private constructor(
    readonly run: Run,
    private readonly entry: Entry,
    private readonly account: Account,
  ) {
    this.steps = entry.method(run);
  }

  /** The lowest goes next. A larger part gets more work. */
  get turn(): number {
    if (!this.steps) return WAIT;
    return (
      (this.spent + this.estimate) /
      (this.entry.hope + this.recentGain) /
      (1 + this.run.workspace.problem.taskCount)
    );
  }

  /** Takes one step, unless the method or the part is finished. */
  step(): boolean {
    const { steps, account } = this;
    const { budget, incumbent } = this.run;
    if (!steps || incumbent.isOptimal || this.hasStalled()) return false;
    const before = { spent: budget.spent, ...this.standing() };
    const allowance =
      this.leeway * Math.max(LEAST_ALLOWANCE, this.estimate < WAIT ? OVERRUN * this.estimate : 0);
    const next = budget.attempt(allowance, () => advance(steps));
    if (!next) [this.steps, this.leeway] = [this.entry.method(this.run), OVERRUN * this.leeway];
    else if (next.done) this.steps = undefined;
    this.estimate = next ? (next.value ?? 0) : OVERRUN * allowance;

    const work = budget.spent - before.spent + 1000;
    const after = this.standing();
    const share = (change: number, whole: number): number => (change > 0 ? change / whole : 0);
    const planGain = share(before.cost - after.cost, before.cost) + share(after.met - before.met, after.met);
    const proofGain =
      share(after.bound - before.bound, after.bound) + share(before.mostMet - after.mostMet, before.mostMet);
    const remembered = this.recentGain * (this.spent / (this.spent + work)) ** 3;
    this.recentGain = Math.min(GAIN.most, remembered + planGain + WORTH_OF_PROOF * proofGain);
    this.spent += work;
    account.spent += work;
    if (planGain > 0 || (account.gain += proofGain) > GAIN.least)
      [account.gainedAt, account.gain] = [account.spent, 0];
    const T = (globalThis as any).TRACE;
    return true;
  }

  /** Lets the method free what it holds. */
  dismiss(): void {
    this.steps?.return();
  }

  private standing(): Record<'cost' | 'met' | 'bound' | 'mostMet', number> {
    const { best, bound, mostMet } = this.run.incumbent;
    return { cost: best?.cost ?? 0, met: best?.met ?? 0, bound, mostMet };
  }

  /** Without a plan there are only bounds at work, and those end by themselves. */
  private hasStalled(): boolean {
    const { spent, gainedAt } = this.account;
    const { incumbent, workspace } = this.run;
    const size = Math.max(workspace.given.taskCount, workspace.given.jobCount);
    return incumbent.best !== undefined && spent - gainedAt > Math.max(patienceFor(size), gainedAt);
  }
}

/** A method that would need too much memory is finished. */
function advance(steps: Steps): IteratorResult<number, void> {
  try {
    return steps.next();
  } catch (error) {
    if (error instanceof TooLarge) return { done: true, value: undefined };
    throw error;
  }
}
