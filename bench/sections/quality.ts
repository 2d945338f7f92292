import { withService } from '../service.js';
import { seconds, startTable, whole } from '../table.js';
import { allWorkloads, type Sources } from '../workloads.js';

const BASELINES = ['primal-dual', 'sebf', 'fifo'] as const;

/** `auto` on a fresh service, and how much more each baseline costs. */
export async function measureQuality(sources: Sources): Promise<void> {
  const row = startTable('workload', 'tasks', 'cost', 'bound', 'ratio', 'time', 'peak MiB', ...BASELINES);
  for (const [name, make] of Object.entries(allWorkloads(sources))) {
    const instance = make();
    const timeLimitMs = name.startsWith('shuffle') ? 20_000 : 10_000;
    await withService({}, async (service) => {
      const { ms, answer } = await service.solve(instance, { timeLimitMs });
      if (!answer) throw new Error(`${name} was refused.`);
      const memory = await service.peakMemory();
      const cost = answer.metrics.weightedFlowTime;
      const extras: string[] = [];
      for (const algorithm of BASELINES) {
        const baseline = await service.solve(instance, {
          algorithm,
          timeLimitMs,
          detail: 'jobs',
          gap: Number.MAX_VALUE,
        });
        extras.push(
          `+${(100 * ((baseline.answer?.metrics.weightedFlowTime ?? NaN) / cost - 1)).toFixed(1)}%`,
        );
      }
      const tasks = instance.jobs.reduce((all, job) => all + job.tasks.length, 0);
      const { flowTimeLowerBound, flowTimeRatio } = answer.certificate;
      row(
        name,
        whole(tasks),
        whole(cost),
        whole(flowTimeLowerBound),
        flowTimeRatio.toFixed(3),
        seconds(ms),
        whole(memory),
        ...extras,
      );
    });
  }
}
