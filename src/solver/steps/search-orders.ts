import type { Meter } from '../../graph/meter.js';
import { weightedSum } from '../../schedule/metrics.js';
import { UNMETERED } from '../budget.js';
import { OrderSearch } from '../priority/order-search.js';
import { BASELINES, OTHER_STARTS, smithOrder } from '../priority/orders.js';
import { planWithTargets, promisedFlow } from '../priority/targets.js';
import type { Run } from '../run.js';

const QUICK_PASSES = 8;
const ANNEALING_PASSES = 40;
const ANNEALING_WORK = 1.5e9;

/** The order search, in the stages that `auto` and `priority` take it through. */
export class OrderStages {
  /** Where slow tasks make the lanes a rough guide, both a wary and a bolder reading of them are searched. */
  private readonly searches: OrderSearch[];
  private readonly baselineOrders: Int32Array[] = [];
  private readonly planned: Int32Array[] = [];

  constructor(private readonly run: Run) {
    const { workspace } = run;
    const cautions = workspace.loads.lanes.overhang.some((ticks) => ticks > 0) ? [1, 0.5] : [1];
    this.searches = cautions.map((caution) => new OrderSearch(workspace, caution));
  }

  /** Takes the best of the known rules. */
  start(share: number): void {
    const { workspace, budget } = this.run;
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
    this.eachSearch({ share, work: ANNEALING_WORK }, (search, meter) => search.descend(QUICK_PASSES, meter));
  }

  anneal(share: number): void {
    this.eachSearch({ share, work: ANNEALING_WORK }, (search, meter) =>
      search.anneal(ANNEALING_PASSES, meter),
    );
  }

  /** Makes sure that there is a schedule, however long that takes. */
  planFirst(): void {
    const [{ best }] = this.searches;
    this.plan(best.length > 0 ? best : smithOrder(this.run.workspace), UNMETERED);
  }

  planBest(share: number): void {
    this.eachSearch({ share }, ({ best }, meter) => best.length > 0 && this.plan(best, meter));
  }

  /** Runs the published orders themselves, so that the answer is no worse than any of them. */
  planBaselines(share: number): void {
    const { budget, incumbent } = this.run;
    for (const order of this.baselineOrders) {
      if (!incumbent.isCloseEnough) budget.attempt({ share }, (portion) => this.plan(order, portion));
    }
  }

  /** Where the lanes promise more than plain priority delivers, lets urgent tasks overtake. */
  planWithTargets(share: number): void {
    const { workspace, incumbent } = this.run;
    if (!workspace.matroid) return;
    this.eachSearch({ share }, ({ best }, meter) => {
      if (best.length === 0) return;
      const flow = promisedFlow(workspace, best, 0, meter);
      if (weightedSum(workspace.problem, (job) => Math.ceil(flow[job])) >= incumbent.cost) return;
      for (const plan of planWithTargets(workspace, best, flow, meter)) incumbent.offerPlan(plan, 'priority');
    });
  }

  private plan(order: Int32Array, meter: Meter): void {
    if (this.planned.some((other) => other.every((job, position) => job === order[position]))) return;
    this.run.incumbent.offerPlan(this.run.workspace.plan(order, meter), 'priority');
    this.planned.push(order);
  }

  private eachSearch(
    { share, work }: { share: number; work?: number },
    step: (search: OrderSearch, meter: Meter) => unknown,
  ): void {
    const { budget, incumbent } = this.run;
    for (const search of this.searches) {
      if (!incumbent.isCloseEnough)
        budget.attempt({ share: share / this.searches.length, work }, (portion) => step(search, portion));
    }
  }
}
