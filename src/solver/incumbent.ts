import type { ScheduleAnswer } from '../instance/types.js';
import { isBetter, type Plan, type Workspace } from './workspace.js';

export type Maker = ScheduleAnswer['algorithm'];
export type BoundName = 'standalone' | 'cuts' | 'lp';

/** A cost and a bound that agree to this share differ only by rounding. */
const ROUNDING = 1e-12;

/** A job behind stages may have no flow time at all in the best case, and JSON has no infinity. */
export const ratioOf = (cost: number, bound: number): number =>
  cost === 0 ? 1 : Math.min(Number.MAX_VALUE, cost / bound);

/** The best plan and the best bounds so far, in the weighted flow time of the workspace's problem. */
export class Incumbent {
  best?: { plan: Plan; maker: Maker };
  readonly bounds: Partial<Record<BoundName, number>> = {};
  /** Every schedule misses the deadlines of at least this much weight. */
  leastMissed = 0;
  private readonly costsAreWhole: boolean;

  constructor(
    readonly workspace: Workspace,
    private readonly gap: number,
    private readonly onChange: (incumbent: Incumbent) => void = () => {},
    /** Sees every plan, also those that are no better. */
    private readonly onPlan: (plan: Plan, maker: Maker) => void = () => {},
  ) {
    this.costsAreWhole = workspace.problem.weight.every(Number.isInteger);
  }

  get cost(): number {
    return this.best?.plan.cost ?? Infinity;
  }

  get bound(): number {
    return Math.min(this.cost, Math.max(0, ...Object.values(this.bounds)));
  }

  /** Whether no schedule has more weight on time. */
  get meetsMost(): boolean {
    return (
      this.best !== undefined && this.best.plan.missed <= this.leastMissed * (1 + ROUNDING) + Number.MIN_VALUE
    );
  }

  get isOptimal(): boolean {
    const isExact = this.costsAreWhole && this.cost <= Number.MAX_SAFE_INTEGER;
    return this.meetsMost && ratioOf(this.cost, this.bound) <= 1 + (isExact ? 0 : ROUNDING);
  }

  get isCloseEnough(): boolean {
    const { headStart } = this.workspace;
    return (
      this.isOptimal ||
      (this.meetsMost && ratioOf(this.cost + headStart, this.bound + headStart) <= 1 + this.gap)
    );
  }

  /** A bound as one on the weighted flow time of the jobs that were given, less any rounding error of the sum. */
  asGiven(bound: number): number {
    const { headStart } = this.workspace;
    const reach = bound + Math.abs(headStart);
    const isExact = headStart === 0 || (this.costsAreWhole && reach <= Number.MAX_SAFE_INTEGER);
    return Math.max(0, bound + headStart - (isExact ? 0 : 8 * Number.EPSILON * reach));
  }

  offerPlan(plan: Plan, maker: Maker): void {
    this.onPlan(plan, maker);
    if (this.best && !isBetter(plan, this.best.plan)) return;
    this.best = { plan, maker };
    this.announce();
  }

  offerBound(name: BoundName, value: number): void {
    const bound = this.costsAreWhole ? Math.ceil(value) : value;
    if (bound <= (this.bounds[name] ?? -1)) return;
    this.bounds[name] = bound;
    this.announce();
  }

  offerLeastMissed(weight: number): void {
    if (weight <= this.leastMissed) return;
    this.leastMissed = weight;
    this.announce();
  }

  private announce(): void {
    if (!this.best) return;
    if (Math.max(...Object.values(this.bounds)) > this.cost * (1 + ROUNDING)) {
      throw new Error('A lower bound is above the cost of a schedule.');
    }
    if (this.leastMissed > this.best.plan.missed * (1 + ROUNDING)) {
      throw new Error('A schedule has more weight on time than was proved possible.');
    }
    this.onChange(this);
  }
}
