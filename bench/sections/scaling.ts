import { GENERATORS } from '../generators.js';
import { withService } from '../service.js';
import { seconds, startTable, times, whole } from '../table.js';
import { allWorkloads, repeated, topologyWorkloads, type Sources } from '../workloads.js';

const GROWN = ['incast-at-once', 'incast-arrivals', 'leaf-spine-narrow', 'replication', 'fat-tree'];
const MANY_JOBS = 100_000;

/** With a limit of 1 ms, the answer is the first schedule. */
export async function measureScaling(sources: Sources): Promise<void> {
  const workloads = { ...allWorkloads(sources), ...topologyWorkloads(sources) };
  const bases = GROWN.filter((name) => name in workloads).map((name) => [name, workloads[name]()] as const);
  const growthRow = startTable(
    'workload',
    'first schedule',
    'ten times the jobs',
    'ratio',
    'peak MiB',
    'ten times the jobs',
    'ratio',
  );
  for (const [name, base] of bases) {
    const runs: { ms: number; memory: number }[] = [];
    for (const copies of [1, 10]) {
      await withService({}, async (service) => {
        const { ms } = await service.solve(repeated(base, copies), { timeLimitMs: 1 });
        runs.push({ ms, memory: await service.peakMemory() });
      });
    }
    const [one, ten] = runs;
    growthRow(
      name,
      seconds(one.ms),
      seconds(ten.ms),
      times(ten.ms / one.ms),
      whole(one.memory),
      whole(ten.memory),
      times(ten.memory / one.memory),
    );
  }

  const manyRow = startTable(`${whole(MANY_JOBS)} jobs`, 'ratio', 'time', 'peak MiB');
  for (const [type, generate] of Object.entries(GENERATORS)) {
    await withService({}, async (service) => {
      const { ms, answer } = await service.solve(generate(MANY_JOBS), { detail: 'jobs' });
      manyRow(
        type,
        answer?.certificate.flowTimeRatio.toFixed(3) ?? 'refused',
        seconds(ms),
        whole(await service.peakMemory()),
      );
    });
  }
}
