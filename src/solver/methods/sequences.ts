import { listSequences } from '../exact/sequences.js';
import { pace } from '../pacing/pace.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

const MOST_JOBS = 6;

/** For a few jobs on paths: paces every sequence of events that may pay. Where the LP has all paths, the least is a bound. */
export function* sequences({ workspace, incumbent, lpSolvers, budget, planWork }: Run): Steps {
  const { problem, strands, queries } = workspace;
  const { weight, release, jobCount, siteOf, horizon } = problem;
  // On a later clock, the times that stand for places would lose their fractions.
  if (!strands || queries || problem.deadline || jobCount > MOST_JOBS || horizon > 2 ** 44) return;
  const { routing } = strands.book.structure;
  const hasChoice = (_: number, task: number): boolean => strands.first[task + 1] - strands.first[task] > 1;
  const hasAllPaths =
    !routing ||
    (!siteOf.some((site) => routing.hasOtherPaths[site]) &&
      (routing.allowsSplitting || !siteOf.some(hasChoice)));
  yield 100 * planWork;
  const list = listSequences(workspace, incumbent.cost, budget);
  let least = incumbent.cost * (1 - 1e-12);
  for (const [index, { completion, floor }] of list.entries()) {
    if (floor >= incumbent.cost) return;
    // No job of a cheaper schedule completes later than this.
    const due = completion.map((time, job) =>
      time < Infinity ? release[job] + Math.ceil(incumbent.cost / weight[job]) : time,
    );
    const { plan, leastCost = 0 } = pace(
      workspace,
      incumbent.plan,
      completion,
      due,
      lpSolvers.program,
      budget,
    );
    if (plan) incumbent.offerPlan(plan);
    least = Math.min(least, incumbent.cost * (1 - 1e-12), Math.max(floor, leastCost));
    if (hasAllPaths) incumbent.offerBound('exact', Math.min(least, list[index + 1]?.floor ?? Infinity));
    yield planWork;
  }
}
