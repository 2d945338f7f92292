import type { Problem } from '../models/problem.js';
import type { ScheduleAnswer } from '../instance/types.js';
import type { Plan } from './workspace.js';

export type Maker = ScheduleAnswer['algorithm'];
export type BoundName = 'standalone' | 'cuts' | 'lp';

/** A cost and a bound that agree to this share differ only by rounding. */
const ROUNDING = 1e-12;

export const ratioOf = (cost: number, bound: number): number => (cost === 0 ? 1 : cost / bound);

/** The best plan and the best bounds so far, in weighted flow time. */
export class Incumbent {
  best?: { plan: Plan; maker: Maker };
  readonly bounds: Partial<Record<BoundName, number>> = {};
  private readonly costsAreWhole: boolean;

  constructor(
    { weight }: Problem,
    private readonly gap: number,
    private readonly onChange: (cost: number, bound: number) => void = () => {},
  ) {
    this.costsAreWhole = weight.every(Number.isInteger);
  }

  get cost(): number {
    return this.best?.plan.cost ?? Infinity;
  }

  get bound(): number {
    return Math.min(this.cost, Math.max(0, ...Object.values(this.bounds)));
  }

  get isOptimal(): boolean {
    const isExact = this.costsAreWhole && this.cost <= Number.MAX_SAFE_INTEGER;
    return ratioOf(this.cost, this.bound) <= 1 + (isExact ? 0 : ROUNDING);
  }

  get isCloseEnough(): boolean {
    return this.isOptimal || ratioOf(this.cost, this.bound) <= 1 + this.gap;
  }

  offerPlan(plan: Plan, maker: Maker): void {
    if (plan.cost >= this.cost) return;
    this.best = { plan, maker };
    this.announce();
  }

  offerBound(name: BoundName, value: number): void {
    const bound = this.costsAreWhole ? Math.ceil(value) : value;
    if (bound <= (this.bounds[name] ?? -1)) return;
    this.bounds[name] = bound;
    this.announce();
  }

  private announce(): void {
    if (Math.max(...Object.values(this.bounds)) > this.cost * (1 + ROUNDING)) {
      throw new Error('A lower bound is above the cost of a schedule.');
    }
    if (this.best) this.onChange(this.cost, this.bound);
  }
}
