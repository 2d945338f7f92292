import { firstAtLeast } from '../../graph/arrays.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import { possibleAlone } from '../admission/admit.js';
import { planForDues } from '../admission/punctual-orders.js';
import { WAIT, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/**
 * Where the lanes promise more weight on time than a real plan keeps: moves one late job in among the punctual ones, the
 * heavy and short the most often, and goes on from there unless weight is lost.
 */
export function* latecomers({ workspace, incumbent, budget, planWork }: Run): Steps {
  const { problem, loads } = workspace;
  const { deadline, weight, release } = problem;
  if (!deadline) return;
  const possible = possibleAlone(workspace, deadline);
  const random = seededRandom(11);
  for (let current = incumbent.plan; ; yield planWork) {
    while (incumbent.meetsMost) yield WAIT;
    if (incumbent.plan.met > current.met) current = incumbent.plan;
    const { completion } = current;
    let total = 0;
    const claimsBefore = possible.map((time, job) =>
      completion[job] > time ? (total += weight[job] / Math.sqrt(1 + loads.standalone[job])) : total,
    );
    const moved = firstAtLeast(claimsBefore, total * random());
    const hoped = release[moved] + (deadline[moved] - release[moved]) * Math.sqrt(random());
    const due = workspace.keptDeadlines(current).with(moved, deadline[moved]);
    const isLate = completion.map((time, job) => Number(time > deadline[job]));
    const order = Array.from(sortedBy(isLate, current.order)).filter((job) => job !== moved);
    const place = order.findIndex((job) => isLate[job] || completion[job] > hoped);
    order.splice(Math.max(0, place), 0, moved);
    const plan = planForDues(workspace, Int32Array.from(order), due, budget);
    incumbent.offerPlan(plan);
    if (plan.met >= current.met) current = plan;
  }
}
