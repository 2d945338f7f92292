import { sortedBy } from '../../graph/sorting.js';
import { SubsetBound } from '../exact/subset-bound.js';
import { planOrder } from '../priority/targets.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Its tables then take 16 MB. */
const MOST_JOBS = 20;

/** For a few jobs: the best order on the lanes, which is a bound, and the optimum of an open shop. */
export function* subsets(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  const { lanes, standalone } = workspace.loads;
  const jobs = SubsetBound.rivalsOf(workspace);
  if (jobs.length === 0 || jobs.length > MOST_JOBS) return;
  // A tenth of the work, since it may well be the last step that is needed.
  yield (2 ** jobs.length * (jobs.length + (3 * lanes.jobOf.length) / jobs.length)) / 10;
  const latest = standalone.map(() => Infinity);
  const completion = new SubsetBound(workspace, jobs, budget).solve(
    workspace.endsOf(standalone),
    latest,
    budget,
  ) as Float64Array;
  incumbent.offerFloor('exact', completion);
  if (!incumbent.best) return;
  const due = completion.map((time, job) => (workspace.loads.pull[job] > 0 ? time : Infinity));
  yield* offerEach(run, planOrder(workspace, sortedBy(due), budget));
}
