import { readFileSync } from 'node:fs';
import type { Instance, ScheduleAnswer } from '#dist/instance/types.js';
import { withService, type Service } from '../service.js';
import { seconds, startTable, whole } from '../table.js';
import { allWorkloads, withDeadlines, type Sources } from '../workloads.js';

const WORKLOADS = ['incast-arrivals', 'network', 'switch', 'topology'];
/** Of the flow times that `sebf` gives. */
const MULTIPLES = { 'as sebf': [1], mixed: [0.6, 0.9, 1.5, 3] };

export async function measureDeadlines(sources: Sources): Promise<void> {
  const row = startTable(
    'workload',
    'deadlines',
    'weight on time',
    'most possible',
    'with sebf',
    'cost against sebf',
    'time',
  );
  await withService({}, async (service) => {
    for (const [name, make] of Object.entries(allWorkloads(sources)).filter(([name]) =>
      WORKLOADS.includes(name),
    )) {
      const instance = make();
      const free = await baseline(service, instance);
      for (const [kind, multiples] of Object.entries(MULTIPLES)) {
        const due = withDeadlines(instance, free, multiples);
        const { ms, answer } = await service.solve(due);
        const { deadlines, metrics } = answer as Required<ScheduleAnswer>;
        const sebf = await baseline(service, due);
        const weights = [deadlines.metWeight, deadlines.mostMetWeight, sebf.deadlines?.metWeight ?? 0];
        const cost = metrics.weightedFlowTime / sebf.metrics.weightedFlowTime;
        row(name, kind, ...weights.map(whole), `${cost.toFixed(3)}×`, seconds(ms));
      }
    }
    if (sources.coflowlib) await measureKnownCases(service, sources.coflowlib);
  });
}

async function baseline(service: Service, instance: Instance): Promise<ScheduleAnswer> {
  return (await service.solve(instance, { algorithm: 'sebf', detail: 'jobs' })).answer as ScheduleAnswer;
}

/** The file lists instances, each with the most weight that can be on time. */
async function measureKnownCases(service: Service, path: string): Promise<void> {
  const cases = JSON.parse(readFileSync(path, 'utf8')) as { instance: Instance; mostWeight: number }[];
  const shares: number[] = [];
  let proved = 0;
  for (const { instance, mostWeight } of cases) {
    const { deadlines } = (await service.solve(instance)).answer as Required<ScheduleAnswer>;
    shares.push(deadlines.metWeight / mostWeight);
    if (deadlines.metWeight === deadlines.mostMetWeight) proved++;
  }
  const mean = shares.reduce((sum, share) => sum + share) / shares.length;
  startTable('instances', 'mean share of the most', 'least share', 'proved the most')(
    cases.length,
    mean.toFixed(4),
    Math.min(...shares).toFixed(4),
    proved,
  );
}
