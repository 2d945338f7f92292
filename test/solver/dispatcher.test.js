import t from 'tap';
import { schedule } from '#dist/index.js';
import { fits } from '../support/exhaustive.js';
import { busyInstance, MODEL_TYPES } from '../support/instances.js';

/** The ticks in which some unfinished task could have run faster with nothing else changed. */
function idleTicks({ model, jobs }, answer) {
  const usual = ['network', 'switch'].includes(model.type) ? Infinity : 1;
  const tasks = jobs.flatMap((job, j) =>
    job.tasks.map((task, k) => ({ ...task, release: job.release, ...answer.jobs[j].tasks[k] })),
  );
  const idle = [];
  for (let tick = 0; tick < answer.metrics.makespan; tick++) {
    const rated = tasks.map((task) => ({
      ...task,
      rate: task.segments.reduce((sum, s) => sum + (s.start <= tick && tick < s.end ? s.rate : 0), 0),
    }));
    const wantsMore = ({ release, segments, rate, maxRate = usual }) =>
      release <= tick && rate < maxRate && segments.some(({ end }) => end > tick + 1);
    const fitsFaster = (faster) =>
      fits(
        model,
        rated
          .map((task) => (task === faster ? { ...task, rate: task.rate + 1 } : task))
          .filter(({ rate }) => rate > 0),
      );
    if (rated.filter(wantsMore).some(fitsFaster)) idle.push(tick);
  }
  return idle;
}

for (const type of MODEL_TYPES) {
  t.test(`${type}: no tick has room for work that is done later`, async (t) => {
    for (const algorithm of ['auto', 'fifo', ...(type === 'switch' ? [] : ['lp-rounding'])]) {
      for (let seed = 0; seed < 4; seed++) {
        const instance = busyInstance(type, seed, { jobs: 6, width: 3, largest: 9 });
        t.same(
          idleTicks(instance, await schedule({ ...instance, options: { algorithm } })),
          [],
          `${algorithm}, seed ${seed}`,
        );
      }
    }
  });
}
