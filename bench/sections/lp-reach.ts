import { GENERATORS } from '../generators.js';
import { withService } from '../service.js';
import { seconds, startTable, whole } from '../table.js';

const JOB_COUNTS = [25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 10_000];

/** The most jobs, doubling, for which lp-rounding converges in the default time, and for which it answers at all. */
export async function measureLpReach(): Promise<void> {
  const row = startTable('model', 'jobs, LP converged', 'its time', 'jobs, guarantee kept');
  for (const [type, generate] of Object.entries(GENERATORS).filter(
    ([name]) => !['switch', 'topology'].includes(name),
  )) {
    await withService({}, async (service) => {
      const reach = { converged: 0, ms: 0, answered: 0 };
      for (const jobs of JOB_COUNTS) {
        const { ms, answer } = await service.solve(generate(jobs), {
          algorithm: 'lp-rounding',
          detail: 'jobs',
          gap: Number.MAX_VALUE,
        });
        if (!answer) break;
        reach.answered = jobs;
        if (answer.stats.stoppedBy !== 'timeLimit') Object.assign(reach, { converged: jobs, ms });
      }
      row(type, whole(reach.converged), seconds(reach.ms), whole(reach.answered));
    });
  }
}
