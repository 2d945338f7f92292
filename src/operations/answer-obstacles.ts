import { quote } from '../instance/errors.js';
import type { Scale } from '../instance/scale.js';
import type { Name, ScheduledJob } from '../instance/types.js';
import type { Obstacle } from '../solver/admission/obstacles.js';

const JOBS_NAMED = 5;

/** Some jobs inside a sentence. `count` is their number, where `ids` has only the first. */
export function nameJobs(ids: readonly Name[], count = ids.length): string {
  const others = count > JOBS_NAMED ? ` and ${count - JOBS_NAMED} more` : '';
  return `${count > 1 ? 'jobs' : 'job'} ${ids.slice(0, JOBS_NAMED).map(quote).join(', ')}${others}`;
}

/** Tells each late job what is known to stand in its way. */
export function addObstacles(
  jobs: ScheduledJob[],
  obstacles: readonly Obstacle[],
  { time, exact }: Scale,
): void {
  for (const obstacle of obstacles) {
    const rivals = 'rivals' in obstacle ? obstacle.rivals.map((job) => jobs[job].id) : [];
    const message =
      'rivals' in obstacle
        ? `It shares a bottleneck with ${nameJobs(rivals, obstacle.rivalCount)}, on time. To be so too, it needs ` +
          `${exact.work(obstacle.shortfall)} more than fit there. Move a deadline later, add capacity, or raise its weight.`
        : `Even with the fabric to itself, it cannot complete before ${time(obstacle.earliest)}. ` +
          'Move its deadline, start it sooner, or add capacity.';
    jobs[obstacle.job].obstacle = { jobs: rivals, message };
  }
}
