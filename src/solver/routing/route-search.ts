import type { Meter } from '../../graph/meter.js';
import { formLanes } from '../loads/lanes.js';
import type { Strands } from '../dispatch/paths/strands.js';
import { OrderSearch } from '../priority/order-search.js';
import { orderByDue, promisedFlow } from '../priority/targets.js';
import type { Plan, RoutingRule, Workspace } from '../workspace/workspace.js';
import { pickPaths } from './pick-paths.js';
import { plainPrices, rankStrands, type Router } from './rank-strands.js';
import { demandAfter, trafficOf } from './traffic.js';

/** The values that the search tries, each from the middle of its ladder outwards while that gains. */
const LADDERS = {
  /** Flow times are expected to be this much longer than they were promised. */
  padding: [1, 1.1, 1.4, 2, 4, 16],
  thrift: [0, 0.125, 0.25, 0.5, 1, 2, 4, 16],
  /** How much the weight that waits for a link adds to its price. */
  markup: [0, 0.5, 2],
};
const USUAL = { padding: 2, thrift: 3, markup: 1 };
/** The search ends after this many rounds without a gain. */
const PATIENCE = 2;

type Rungs = typeof USUAL;

/** One way to route any order. `demand` is by resource. */
function routeBy(
  workspace: Workspace,
  strands: Strands,
  router: Router,
  rungs: Rungs,
  demand?: Float64Array,
): RoutingRule {
  const markup = LADDERS.markup[rungs.markup];
  const price = plainPrices(strands.book).map(
    (base, resource) => base * (1 + markup * (demand?.[resource] ?? 0)),
  );
  return (order, meter, given) => {
    const flow =
      given ??
      promisedFlow(workspace, order, 0, meter).map((ticks) => ticks * LADDERS.padding[USUAL.padding]);
    return router(workspace, strands, { order, flow, price, thrift: LADDERS.thrift[rungs.thrift] }, meter);
  };
}

export const usualRoute = (workspace: Workspace, strands: Strands): RoutingRule =>
  routeBy(workspace, strands, rankStrands, USUAL);

/**
 * Chooses routes and order in turn, and leaves the best way to route in the workspace. The traffic of one plan prices
 * the links for the next, and makes each link a lane for the order search, which so sees what the detours take.
 */
export function* searchRoutes(
  workspace: Workspace,
  strands: Strands,
  start: Int32Array,
  costToBeat: () => number,
  meter: Meter,
): Generator<Plan> {
  const { problem, loads } = workspace;
  const { capacity, routing } = strands.book.structure;
  const routers = routing?.allowsSplitting ? [rankStrands] : [pickPaths, rankStrands];
  const climbers = routers.map((router) => ({ router, rungs: USUAL }));
  let promise = promisedFlow(workspace, start, 0, meter);
  let demand: Float64Array | undefined;
  let [ties, least] = [start, Infinity];
  for (let round = 0, idle = 0; idle < PATIENCE; round++, idle++) {
    const plans: Plan[] = [];
    for (const climber of climbers) {
      const attempt = (rungs: Rungs): Attempt => {
        const route = routeBy(workspace, strands, climber.router, rungs, demand);
        const flow = promise.map((ticks) => ticks * LADDERS.padding[rungs.padding]);
        const order = orderByDue(workspace, flow, ties);
        return { rungs, route, plan: { ...workspace.plan(order, meter, route(order, meter, flow)), flow } };
      };
      for (const { rungs, route, plan } of climb(climber.rungs, attempt)) {
        climber.rungs = rungs;
        if (!(plans[0]?.cost <= plan.cost)) plans[0] = plan;
        if (plan.cost < least) [least, idle] = [plan.cost, -1];
        if (plan.cost < costToBeat()) workspace.route = route;
        yield plan;
      }
      // The later promises come from real plans, and need little padding.
      climber.rungs = { ...climber.rungs, padding: 0 };
    }
    const [last] = plans;
    ties = last.order;
    const traffic = trafficOf(workspace, strands, last.carried as Float64Array);
    demand = demandAfter(workspace, strands.book, last, traffic);
    promise = workspace.flowsOf(last.completion);
    if (round % 2 === 1) continue;
    const onLinks = { problem, loads: { ...loads, lanes: formLanes(problem, capacity, traffic) } };
    const search = new OrderSearch(onLinks, 0, last.order);
    search.descend(meter);
    promise = promisedFlow(onLinks, search.best, 0, meter);
  }
}

interface Attempt {
  readonly rungs: Rungs;
  readonly route: RoutingRule;
  readonly plan: Plan;
}

/** Starts at these rungs and goes along the ladders. After each attempt, it yields the best. */
function* climb(start: Rungs, attempt: (rungs: Rungs) => Attempt): Generator<Attempt> {
  let best = attempt(start);
  yield best;
  for (const ladder of Object.keys(LADDERS) as (keyof Rungs)[]) {
    for (const step of [-1, 1]) {
      if (best.rungs[ladder] !== start[ladder]) break;
      for (let rung = start[ladder] + step; rung in LADDERS[ladder]; rung += step) {
        const next = attempt({ ...best.rungs, [ladder]: rung });
        if (next.plan.cost < best.plan.cost) best = next;
        yield best;
        if (best !== next) break;
      }
    }
  }
}
