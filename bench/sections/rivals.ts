import { openShop } from '../generators.js';
import { withService } from '../service.js';
import { seconds, startTable, times, whole } from '../table.js';
import { solveTimeIndexedMip, solveWrittenOutLp } from '../written-out.js';

const LP_LIMIT_MS = 60_000;
const EQUAL_TIME_MS = 10_000;

/** Against a general solver on a model written out by the user. */
export async function measureRivals(): Promise<void> {
  const lpRow = startTable('open shop', 'whole auto answer', 'GLPK on the written-out LP', 'ratio');
  for (const jobs of [20, 50]) {
    const instance = openShop(jobs, 10, 100);
    const { ms } = await withService({}, (service) => service.solve(instance));
    const lp = await solveWrittenOutLp(instance, 0.1, LP_LIMIT_MS);
    const atLeast = lp.isSolved ? '' : 'over ';
    lpRow(`${jobs} × 10`, seconds(ms), atLeast + seconds(lp.ms), atLeast + times(lp.ms / ms));
  }

  const mipRow = startTable(
    'open shop',
    'auto',
    'its time',
    `HiGHS on the MIP, in ${EQUAL_TIME_MS / 1000} s`,
  );
  for (const jobs of [5, 10, 20, 40, 80]) {
    const instance = openShop(jobs, 5, 10);
    const { ms, answer } = await withService({}, (service) =>
      service.solve(instance, { timeLimitMs: EQUAL_TIME_MS }),
    );
    const { cost, isProved } = await solveTimeIndexedMip(instance, EQUAL_TIME_MS);
    const found = cost === Infinity ? 'no schedule' : `${whole(cost)}${isProved ? ', proved optimal' : ''}`;
    mipRow(`${jobs} × 5`, whole(answer?.metrics.weightedFlowTime ?? NaN), seconds(ms), found);
  }
}
