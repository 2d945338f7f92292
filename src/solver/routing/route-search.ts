import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import { formLanes } from '../bottlenecks/lanes.js';
import type { Strands } from '../dispatch/paths/strands.js';
import { OrderSearch } from '../priority/order-search.js';
import { promisedFlow } from '../priority/targets.js';
import type { Plan, Workspace } from '../workspace.js';
import { pickPaths } from './pick-paths.js';
import { plainPrices, rankStrands, type Outlook } from './rank-strands.js';
import { demandAfter, trafficOf } from './traffic.js';

/** The values that the search tries, each from the middle of its ladder outwards while that gains. */
const LADDERS = {
  thrift: [0, 0.125, 0.25, 0.5, 1, 2, 4, 16],
  /** Flow times are expected to be this much longer than the lanes promise. */
  padding: [1, 1.1, 1.4, 2, 4],
  /** How much the weight that waits for a link adds to its price. */
  markup: [0, 0.5, 2],
};
const USUAL = { thrift: 3, padding: 2, markup: 1 };
const ORDER_PASSES = 4;
/** The search ends after this many rounds without a gain. */
const PATIENCE = 3;

type Rungs = typeof USUAL;
type Router = (outlook: Outlook) => Partial<Plan['policy']>;

/** The routes for an order that no search has tried yet. */
export function usualRoutes(
  workspace: Workspace,
  strands: Strands,
  order: Int32Array,
  meter: Meter,
): Partial<Plan['policy']> {
  const flow = promisedFlow(workspace, order, 0, meter).map(
    (ticks) => ticks * LADDERS.padding[USUAL.padding],
  );
  return rankStrands(workspace, strands, {
    order,
    flow,
    price: plainPrices(strands.book),
    thrift: LADDERS.thrift[USUAL.thrift],
  });
}

/**
 * Chooses routes and order in turn. The traffic of one plan prices the links for the next, and makes each link a
 * lane for the order search, which so sees what the detours take.
 */
export function* searchRoutes(
  workspace: Workspace,
  strands: Strands,
  start: Plan,
  meter: Meter,
): Generator<Plan> {
  const { problem, loads } = workspace;
  const { book } = strands;
  const routers: Router[] = [(outlook) => rankStrands(workspace, strands, outlook)];
  if (!book.structure.routing?.allowsSplitting)
    routers.push((outlook) => pickPaths(workspace, strands, outlook, meter));
  const climbs = routers.map((router) => new Climb(workspace, plainPrices(book), router, meter));

  let promise = promisedFlow(workspace, start.order, 0, meter);
  let demand: Float64Array = new Float64Array(book.structure.capacity.length);
  let [last, least] = [start, start.cost];
  for (let idle = 0; idle < PATIENCE; idle++) {
    let best: Plan | undefined;
    for (const climb of climbs) {
      for (const plan of climb.run(last.order, promise, demand)) {
        if (plan.cost < (best?.cost ?? Infinity)) best = plan;
        if (plan.cost >= least) continue;
        [least, idle] = [plan.cost, -1];
        yield plan;
      }
    }
    last = best as Plan;
    const traffic = trafficOf(workspace, strands, last.carried as Float64Array);
    demand = demandAfter(workspace, book, last, traffic);
    const onLinks = {
      problem,
      loads: { ...loads, lanes: formLanes(problem, book.structure.capacity, traffic) },
    };
    const search = new OrderSearch(onLinks, 0, last.order);
    search.descend(ORDER_PASSES, meter);
    promise = promisedFlow(onLinks, search.best, 0, meter);
  }
}

/** Walks the ladders for one way of routing, and remembers where it stood. */
class Climb {
  private rungs: Rungs = USUAL;

  constructor(
    private readonly workspace: Workspace,
    private readonly basePrice: Float64Array,
    private readonly router: Router,
    private readonly meter: Meter,
  ) {}

  /** Yields the plan at the present rungs, and each better one. */
  *run(ties: Int32Array, promise: Float64Array, demand: Float64Array): Generator<Plan> {
    const { workspace } = this;
    const { release } = workspace.problem;
    const planAt = (rungs: Rungs): Plan => {
      const flow = promise.map((ticks) => ticks * LADDERS.padding[rungs.padding]);
      const price = this.basePrice.map(
        (base, resource) => base * (1 + LADDERS.markup[rungs.markup] * demand[resource]),
      );
      const order = sortedBy(
        flow.map((ticks, job) => release[job] + ticks),
        ties,
      );
      return workspace.plan(
        order,
        this.meter,
        this.router({ order, flow, price, thrift: LADDERS.thrift[rungs.thrift] }),
      );
    };
    let best = planAt(this.rungs);
    yield best;
    for (const ladder of Object.keys(LADDERS) as (keyof Rungs)[]) {
      const from = this.rungs[ladder];
      for (const step of [-1, 1]) {
        if (this.rungs[ladder] !== from) break;
        for (let rung = from + step; rung in LADDERS[ladder]; rung += step) {
          const rungs = { ...this.rungs, [ladder]: rung };
          const plan = planAt(rungs);
          if (plan.cost >= best.cost) break;
          this.rungs = rungs;
          yield (best = plan);
        }
      }
    }
  }
}
