import type { ScheduleAnswer } from '../../instance/types.js';
import { weightedSum } from '../../schedule/metrics.js';
import { isBetter, isMoreWeight } from '../workspace/score.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

export type Maker = ScheduleAnswer['algorithm'];
export type BoundName = 'standalone' | 'cuts' | 'lp';

/** A cost and a bound that agree to this share differ only by rounding. */
const ROUNDING = 1e-12;

/** A job behind stages may have no flow time at all in the best case, and JSON has no infinity. */
export const ratioOf = (cost: number, bound: number): number =>
  cost === 0 ? 1 : Math.min(Number.MAX_VALUE, cost / bound);

/** The best plan and the best bounds so far, in weighted flow time. */
export class Incumbent {
  best?: { plan: Plan; maker: Maker };
  readonly bounds: Partial<Record<BoundName, number>> = {};
  /** No schedule has more weight on time, but for the rounding of the sum. */
  mostMet: number;
  private readonly costsAreWhole: boolean;

  constructor(
    readonly workspace: Workspace,
    private readonly gap: number,
    /** By job, if the plans are scored by them. */
    deadline: Float64Array | undefined,
    private readonly onChange: (incumbent: Incumbent) => void = () => {},
    /** Sees every plan, also those that are no better. */
    private readonly onPlan: (plan: Plan, maker: Maker) => void = () => {},
  ) {
    this.mostMet = deadline ? weightedSum(workspace.problem, (job) => (deadline[job] < Infinity ? 1 : 0)) : 0;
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
    return this.best !== undefined && !isMoreWeight(this.mostMet, this.best.plan.met);
  }

  get isOptimal(): boolean {
    const isExact = this.costsAreWhole && this.cost <= Number.MAX_SAFE_INTEGER;
    return this.meetsMost && ratioOf(this.cost, this.bound) <= 1 + (isExact ? 0 : ROUNDING);
  }

  get isCloseEnough(): boolean {
    return this.isOptimal || (this.meetsMost && ratioOf(this.cost, this.bound) <= 1 + this.gap);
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

  offerMostMet(weight: number): void {
    if (weight >= this.mostMet) return;
    this.mostMet = weight;
    this.announce();
  }

  private announce(): void {
    if (!this.best) return;
    if (Math.max(...Object.values(this.bounds)) > this.cost * (1 + ROUNDING)) {
      throw new Error('A lower bound is above the cost of a schedule.');
    }
    if (this.best.plan.met > this.mostMet * (1 + ROUNDING)) {
      throw new Error('A schedule has more weight on time than was proved possible.');
    }
    this.onChange(this);
  }
}
