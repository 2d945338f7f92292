import type { Instance, ScheduleAnswer, SwitchTask } from '#dist/instance/types.js';
import { withService } from '../service.js';
import { seconds, startTable, times, whole } from '../table.js';
import { overStar } from '../topologies.js';
import { topologyWorkloads, traceWorkloads, type Sources } from '../workloads.js';
import { compareWithBaselines } from './quality.js';

const TRACE_PORTS = { speed: '128 MB/s', unit: 'MB', msPerTick: 1000 / 128 };

/** `auto` with each workload's routing, against the baselines on shortest paths. */
export async function measureTopology(sources: Sources): Promise<void> {
  await compareWithBaselines(
    topologyWorkloads(sources),
    (name) => (/^(leaf|fat)/.test(name) ? 30_000 : 10_000),
    (instance) => ({ ...instance, model: { ...instance.model, routing: 'shortest' } }) as Instance,
  );
  if (sources.trace) await measureRewritings(sources.trace);
}

/** The same shuffles, written in other ways. */
async function measureRewritings(trace: string): Promise<void> {
  const row = startTable('workload', 'written as', 'cost', 'time', 'segments');
  const workloads = traceWorkloads(trace);
  const ways: [
    workload: string,
    way: string,
    rewrite: (instance: Instance) => Instance,
    ticksEach: number,
  ][] = [
    ['shuffle-narrow', 'a star', overStar, 1],
    ['shuffle-narrow', 'MB and MB/s', inUnits, TRACE_PORTS.msPerTick],
    ['shuffle-arrivals', 'a star', overStar, 1],
  ];
  for (const [name, way, rewrite, ticksEach] of ways) {
    const instance = workloads[name]();
    const plain = await measure(instance);
    const other = await measure(rewrite(instance));
    row(
      name,
      way,
      `${(other.cost / ticksEach / plain.cost).toFixed(4)}×`,
      `${seconds(other.ms)}: ${times(other.ms / plain.ms)}`,
      `${whole(other.segments)}: ${times(other.segments / plain.segments)}`,
    );
  }
}

function inUnits({ jobs }: Instance): Instance {
  const sized = (task: SwitchTask): object => ({ ...task, size: `${task.size} ${TRACE_PORTS.unit}` });
  const written = {
    model: { type: 'switch', capacity: TRACE_PORTS.speed },
    jobs: jobs.map((job) => ({ ...job, tasks: (job.tasks as SwitchTask[]).map(sized) })),
  };
  return written as unknown as Instance;
}

function measure(instance: Instance): Promise<{ ms: number; cost: number; segments: number }> {
  return withService({}, async (service) => {
    const { ms, answer } = await service.solve(instance, { timeLimitMs: 20_000 });
    const { metrics, jobs } = answer as ScheduleAnswer;
    const segments = jobs.reduce(
      (all, { tasks = [] }) => tasks.reduce((sum, task) => sum + task.segments.length, all),
      0,
    );
    return { ms, cost: metrics.weightedFlowTime, segments };
  });
}
