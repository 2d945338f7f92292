import { seededRandom } from '../../graph/random.js';
import { Move, SwapOrder } from '../priority/swap-order.js';
import { planOrder } from '../priority/targets.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

/** The first and the last temperature, against the two jobs' weights × standalone times. */
const HEAT = { first: 0.8, last: 0.015 };
const SWAP_SHARE = 0.7;
/** Of the table of busy times. */
const MOST_CELLS = 4e6;

/** Where the jobs that meet are released together: anneals with swaps and moves, ever more slowly. */
export function* swaps(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  const { lanes, pull, standalone } = workspace.loads;
  const { jobCount } = workspace.problem;
  if (lanes.count === 0 || lanes.isSimultaneous.includes(0) || jobCount * lanes.count > MOST_CELLS) return;
  const random = seededRandom(4);
  const scale = standalone.map((ticks, job) => Math.sqrt(pull[job] * ticks));
  const reach = Math.min(jobCount - 1, 10 + jobCount / 5);
  yield 10 * planWork;
  for (let batches = 10, least = Infinity; ; batches *= 2) {
    const state = new SwapOrder(workspace, (incumbent.cheapest as Plan).order);
    const { order } = state;
    let best = { order: order.slice(), cost: state.cost };
    for (let batch = 0; batch < batches; batch++) {
      const heat = HEAT.first * (HEAT.last / HEAT.first) ** (batch / (batches - 1));
      for (let tries = 50 * jobCount; tries > 0; tries--) {
        const distance = Math.ceil(reach * random() ** 2);
        const from = Math.floor((jobCount - distance) * random());
        const kind = random();
        const move = kind < SWAP_SHARE ? Move.Swap : kind < (1 + SWAP_SHARE) / 2 ? Move.Later : Move.Sooner;
        const most = -heat * scale[order[from]] * scale[order[from + distance]] * Math.log(random());
        if (state.tryMove(move, from, from + distance, most) && state.cost < best.cost) {
          best = { order: order.slice(), cost: state.cost };
        }
      }
      const { work } = state;
      state.work = 0;
      budget.spend(work);
      yield work;
    }
    if (best.cost >= least) continue;
    least = best.cost;
    yield planWork;
    yield* offerEach(run, planOrder(workspace, best.order, budget));
  }
}
