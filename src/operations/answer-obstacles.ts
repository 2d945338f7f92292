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
        ? `A bottleneck is taken by ${nameJobs(rivals, obstacle.rivalCount)}, which ${obstacle.rivalCount > 1 ? 'are' : 'is'} on time. ` +
          `With this job it would be ${exact.work(obstacle.shortfall)} short. Move a deadline later, add capacity, or raise this job's weight.`
        : `Even with the fabric to itself, it cannot complete before ${time(obstacle.earliest)}. ` +
          'Move its deadline, start it sooner, or add capacity.';
    jobs[obstacle.job].obstacle = { jobs: rivals, message };
  }
}
