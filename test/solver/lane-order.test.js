import t from 'tap';
import { indices } from '#dist/graph/arrays.js';
import { compileProblem } from '#dist/models/problem.js';
import { UNMETERED } from '#dist/solver/limits/budget.js';
import { LaneOrder } from '#dist/solver/priority/lane-order.js';
import { Workspace } from '#dist/solver/workspace/workspace.js';
import { busyInstance, dice } from '../support/instances.js';

t.test('on unit machines, every incremental move costs what running the order costs', async (t) => {
  for (let seed = 0; seed < 10; seed++) {
    const { jobs } = busyInstance('partition', seed, { jobs: 25 });
    const problem = compileProblem({
      model: { type: 'partition' },
      jobs: jobs.map((job) => ({ ...job, release: (seed % 3) * job.release })),
    });
    const workspace = new Workspace(problem);
    const lanes = new LaneOrder(workspace, 0);
    const { roll, pick } = dice(seed);
    const [claimed, real] = [[], []];
    lanes.reset(indices(25), UNMETERED);
    for (let move = 0; move < 100; move++) {
      lanes.sweep(roll(0, 24), pick([1, -1]), roll(1, 24), Infinity, true, UNMETERED);
      claimed.push(lanes.cost);
      real.push(workspace.plan(lanes.order, UNMETERED).cost);
    }
    t.same(claimed, real, `seed ${seed}`);
  }
});
