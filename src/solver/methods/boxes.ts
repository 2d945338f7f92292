import { sortedBy } from '../../graph/sorting.js';
import { byTask } from '../dispatch/keys.js';
import { Boxes, type Box } from '../exact/box-search.js';
import { pace } from '../pacing/pace.js';
import { planIntersection } from '../paper/intersect/meet-deadlines.js';
import { demandsFor } from '../paper/intersect/task-demands.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { isMoreWeight, type Score } from '../workspace/score.js';
import { isCheaper } from '../workspace/weights.js';

const MOST_JOBS = 10;

/** For a few jobs: branch and bound on their completion times, the cheapest box first. */
export function* boxes(run: Run): Steps {
  const { workspace, matroid, incumbent, budget, planWork } = run;
  const { staging } = workspace;
  const { weight, jobCount } = staging.stages.problem;
  if (jobCount > MOST_JOBS || !weight.some(Boolean)) return;
  yield 20 * planWork;
  const search = new Boxes(workspace, matroid, budget);
  const scoreOf = (times: Float64Array): Score => workspace.score(staging.ofQueries(times));
  const mayMeetMore = ({ soonest }: Pick<Box, 'soonest'>): boolean =>
    isMoreWeight(scoreOf(soonest).met, incumbent.plan.met);
  const isWorthOpening = (box: Box): boolean =>
    mayMeetMore(box) ||
    (!isMoreWeight(incumbent.plan.met, scoreOf(box.soonest).met) &&
      isCheaper(weight, box.floor, incumbent.plan.stageCompletion));

  // The dearest first. A box that can be neither met nor ruled out stays, and limits the bound.
  const [open, undecided]: Box[][] = [[], []];
  const add = (wide: Box): void => {
    const slackAbove = (soonest: Float64Array): number =>
      mayMeetMore({ soonest: wide.soonest })
        ? Infinity
        : incumbent.cost * (1 + 1e-13) - scoreOf(soonest).cost;
    const box = search.narrow(wide, slackAbove);
    if (box && isWorthOpening(box)) open.splice(placeOf(box, open, weight), 0, box);
  };
  add(search.whole());
  for (let box = open.pop(); box; box = open.pop()) {
    if (!isWorthOpening(box)) continue;
    const due = search.dueAt(box);
    if (due) meet(run, due);
    if (!isWorthOpening(box)) continue;
    const halves = due && !isMoreWeight(scoreOf(box.soonest).met, scoreOf(due).met) ? [] : search.split(box);
    if (halves.length === 0 && due) undecided.push(box);
    halves.forEach(add);
    offerBounds([...undecided.slice(0, 1), ...open.slice(-1)]);
    yield planWork;
  }
  const left = undecided.filter(isWorthOpening);
  offerBounds(left);
  if (!left.some(mayMeetMore)) incumbent.offerMostMet(incumbent.plan.met);

  function offerBounds(cheapest: Box[]): void {
    const floors = [...cheapest.map(({ floor }) => floor), incumbent.plan.stageCompletion];
    incumbent.offerFloor(
      'exact',
      staging.ofQueries(floors.reduce((a, b) => (isCheaper(weight, b, a) ? b : a))),
      workspace.problem.deadline !== undefined,
    );
  }
}

function placeOf({ floor }: Box, open: readonly Box[], weight: Float64Array): number {
  let [low, high] = [0, open.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isCheaper(weight, open[middle].floor, floor)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** `due` is by stage. On a matroid this always succeeds. */
function meet({ workspace, matroid, incumbent, lpSolvers, budget }: Run, due: Float64Array): void {
  if (matroid) {
    const intersection = matroid.intersect(demandsFor(workspace, due), 1, budget);
    return incumbent.offerPlan(planIntersection(workspace, due, intersection, budget));
  }
  const order = sortedBy(workspace.staging.ofQueries(due));
  incumbent.offerPlan(
    workspace.plan(order, budget, { target: byTask(workspace.staging.stages.problem, due) }),
  );
  const { plan } = pace(workspace, incumbent.plan, due, due, lpSolvers.program, budget);
  if (plan) incumbent.offerPlan(plan);
}
