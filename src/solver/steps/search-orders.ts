import type { Meter } from '../../graph/meter.js';
import { UNMETERED, type Budget } from '../limits/budget.js';
import { OrderSearch } from '../priority/order-search.js';
import { BASELINES, OTHER_STARTS, smithOrder } from '../priority/orders.js';
import { paddedOrder, planWithTargets, promisedFlow } from '../priority/targets.js';
import type { Run } from '../search/run.js';
import type { Workspace } from '../workspace/workspace.js';

const QUICK_PASSES = 8;
const ANNEALING_PASSES = 40;
const STAGE_WORK_PER_MS = 6e4;
/** Below this, a short time limit does not shorten a stage. Only the clock does. */
const LEAST_STAGE_WORK = 2e8;
/** Of the real cost over the lanes' promise: annealing pays below the first, and padding above the second. */
const WORTH_ANNEALING = 1.15;
const WORTH_PADDING = 1.02;
/** Factors on the promised flow times, tried until one gains nothing. */
const PADDINGS = [1.15, 1.4, 2];

const hasSlowTasks = ({ loads }: Workspace): boolean => loads.lanes.overhang.some((ticks) => ticks > 0);

/** The order search, in the stages that `auto` and `priority` take it through. */
export class OrderSteps {
  /** Where slow tasks make the lanes a rough guide, both a wary and a bolder reading of them are searched. */
  private readonly searches: OrderSearch[];
  private readonly baselineOrders: Int32Array[] = [];
  private readonly planned: Int32Array[] = [];
  private readonly workOfStage: number;

  constructor(private readonly run: Run) {
    const { workspace } = run;
    const cautions = hasSlowTasks(workspace) ? [1, 0.5] : [1];
    const start = smithOrder(workspace);
    this.searches = cautions.map((caution) => new OrderSearch(workspace, caution, start));
    this.workOfStage =
      Math.max(LEAST_STAGE_WORK, STAGE_WORK_PER_MS * run.settings.timeLimitMs) / cautions.length;
  }

  /** Takes the best of the known rules. */
  start(share: number): void {
    const { workspace, incumbent, budget } = this.run;
    if (incumbent.isCloseEnough) return;
    const rules = [...OTHER_STARTS, ...Object.values(BASELINES)];
    budget.attempt({ share }, (portion) => {
      for (const rule of rules) {
        const order = rule(workspace, portion);
        if (!OTHER_STARTS.includes(rule)) this.baselineOrders.push(order);
        for (const search of this.searches) search.consider(order, portion);
      }
    });
  }

  consider(order: Int32Array): void {
    this.eachSearch({ share: 0.5 }, (search, meter) => search.consider(order, meter));
  }

  descend(share: number): void {
    this.eachSearch({ share, work: this.workOfStage }, (search, budget) =>
      search.descend(QUICK_PASSES, budget),
    );
  }

  anneal(share: number): void {
    const { workspace, incumbent } = this.run;
    // Where the lanes are far off the real cost, their last percent is noise.
    if (
      incumbent.best &&
      incumbent.cost > WORTH_ANNEALING * (workspace.costOf(() => 0) + this.searches[0].cost)
    ) {
      return;
    }
    this.eachSearch({ share, work: this.workOfStage }, (search, budget) =>
      search.anneal(ANNEALING_PASSES, budget),
    );
  }

  /** Makes sure that there is a schedule, however long that takes. */
  planAtAnyCost(): void {
    this.plan(this.searches[0].best, UNMETERED);
  }

  planBest(share: number): void {
    this.eachSearch({ share }, ({ best }, meter) => this.plan(best, meter));
  }

  /** Runs the published orders themselves, so that the answer is no worse than any of them. */
  planBaselines(share: number): void {
    const { budget, incumbent } = this.run;
    for (const order of this.baselineOrders) {
      if (!incumbent.isCloseEnough) budget.attempt({ share }, (portion) => this.plan(order, portion));
    }
  }

  /** Where plain priority delivers less than the lanes promise, tries to make up for it. */
  closeGap(share: number): void {
    const { workspace, incumbent } = this.run;
    // The search for routes does this in its own way.
    if (workspace.route) return;
    this.eachSearch({ share }, ({ best }, meter) => {
      const flow = promisedFlow(workspace, best, 0, meter);
      const promise = workspace.costOf((job) => Math.ceil(flow[job]));
      if (promise >= incumbent.cost) return;
      let padded = { order: best, cost: Infinity, factor: 1 };
      for (const factor of incumbent.cost > WORTH_PADDING * promise ? PADDINGS : []) {
        const plan = workspace.plan(paddedOrder(workspace, best, flow, factor), meter);
        if (plan.cost >= padded.cost) break;
        padded = { ...plan, factor };
        incumbent.offerPlan(plan, 'priority');
      }
      // On paths, overtaking pays for its segments only where slow tasks are left to finish alone.
      if (!workspace.matroid && !hasSlowTasks(workspace)) return;
      for (const { order, factor } of padded.factor > 1 ? [{ order: best, factor: 1 }, padded] : [padded]) {
        const hope = flow.map((ticks) => ticks * Math.min(factor, PADDINGS[0]));
        for (const plan of planWithTargets(workspace, order, hope, meter)) {
          incumbent.offerPlan(plan, 'priority');
        }
      }
    });
  }

  private plan(order: Int32Array, meter: Meter): void {
    if (this.planned.some((other) => other.every((job, position) => job === order[position]))) return;
    this.run.incumbent.offerPlan(this.run.workspace.plan(order, meter), 'priority');
    this.planned.push(order);
  }

  private eachSearch(
    { share, work }: { share: number; work?: number },
    step: (search: OrderSearch, budget: Budget) => void,
  ): void {
    const { budget, incumbent } = this.run;
    for (const search of this.searches) {
      if (!incumbent.isCloseEnough) {
        budget.attempt({ share: share / this.searches.length, work }, (portion) => step(search, portion));
      }
    }
  }
}
