import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Policy } from '../dispatch/dispatcher.js';
import type { Budget } from '../limits/budget.js';
import { OrderSearch } from '../priority/order-search.js';
import { promisedFlow } from '../priority/targets.js';
import type { Plan, Workspace } from '../workspace/workspace.js';
import { admit } from './admit.js';

const NARROWING = 0.88;
const NARROWEST = 0.2;
const MOST_ROUNDS = 12;
const SEARCH_WORK = 1e8;
/** A job that ran late is due sooner on the lanes: by its lateness, and by at least this share of its time. */
const LEAST_HASTE = 0.02;

/** Routes are chosen as if a job had this share of the time until it is due, or this multiple of its promised time if it never is. */
const URGENCY = { due: 0.8, never: 4 };

/** Runs the order, on routes that take detours for the jobs that are due at the expense of the others. */
export function planForDues(
  workspace: Workspace,
  order: Int32Array,
  due: Float64Array,
  meter: Meter,
  wishes?: Partial<Policy>,
): Plan {
  if (!workspace.route) return workspace.plan(order, meter, wishes);
  const promised = promisedFlow(workspace, order, 0, meter);
  const flow = workspace
    .flowsOf(due)
    .map((ticks, job) => (ticks < Infinity ? URGENCY.due * ticks : URGENCY.never * promised[job]));
  return workspace.plan(order, meter, { ...workspace.route(order, meter, flow), ...wishes });
}

/**
 * A real schedule cannot keep every lane full, and where all are booked to the brim, one late job makes the next late.
 * This admits jobs to ever narrower lanes, for as long as that gets more weight on time.
 */
export function* planWithMargins(
  workspace: Workspace,
  possible: Float64Array,
  cheap: Plan,
  meter: Meter,
): Generator<Plan> {
  const { problem, loads } = workspace;
  for (let [share, met, idle] = [NARROWING, 0, 0]; idle < 2 && share > NARROWEST; share *= NARROWING) {
    const lanes = { ...loads.lanes, capacity: loads.lanes.capacity.map((rate) => share * rate) };
    const { due } = admit({ problem, loads: { ...loads, lanes } }, possible, () => true, meter);
    const plan = planForDues(workspace, sortedBy(due, cheap.order), due, meter);
    yield plan;
    [met, idle] = plan.met > met ? [plan.met, 0] : [met, idle + 1];
  }
}

/**
 * Cheap orders that keep these due times on the lanes, each run for real. The lanes are optimistic, so whoever ran late
 * is due sooner in the next round, and is let go once the lanes have no room for that. It ends when none is late.
 */
export function* planPunctually(
  workspace: Workspace,
  chosen: Float64Array,
  cheap: Plan,
  budget: Budget,
): Generator<Plan> {
  const { problem, loads } = workspace;
  let due = chosen;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const order = punctualOrder(workspace, due, cheap, budget);
    const target = workspace.targetsFor(chosen.map((time, job) => (due[job] < Infinity ? time : Infinity)));
    const isLate = ({ completion }: Plan, job: number): boolean =>
      due[job] < Infinity && completion[job] > chosen[job];
    let plan = planForDues(workspace, order, due, budget);
    yield plan;
    if (!order.some((job) => isLate(plan, job))) return;
    yield (plan = planForDues(workspace, order, due, budget, { target }));
    if (!order.some((job) => isLate(plan, job))) return;

    const promised = promisedFlow(workspace, order, 0, budget);
    const sooner = due.map((time, job) => {
      if (!isLate(plan, job)) return time;
      const flow =
        promised[job] -
        Math.max(plan.completion[job] - chosen[job], LEAST_HASTE * 2 ** (round / 2) * promised[job]);
      const isAtLimit = time <= problem.release[job] + loads.standalone[job];
      return isAtLimit ? Infinity : problem.release[job] + Math.max(loads.standalone[job], Math.floor(flow));
    });
    due = admit(workspace, sooner, () => true, budget).due;
  }
}

/** Starts from the better of two orders: by the cheap plan's completions where those are in time, and by the due times alone. */
function punctualOrder(workspace: Workspace, due: Float64Array, cheap: Plan, budget: Budget): Int32Array {
  const { problem, loads } = workspace;
  const allowed = due.map((time, job) => time - problem.release[job]);
  const byDue = sortedBy(due, cheap.order);
  const search = new OrderSearch({ problem, loads: { ...loads, allowed } }, 0, byDue);
  budget.attempt(SEARCH_WORK, () => {
    search.consider(byDue, budget);
    search.consider(
      sortedBy(
        due.map((time, job) => Math.min(time, cheap.completion[job])),
        cheap.order,
      ),
      budget,
    );
    search.descend(budget);
  });
  return search.best;
}
