import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Instance, ScheduleAnswer } from '#dist/instance/types.js';
import { times } from '../generators.js';
import { withService } from '../service.js';
import { startTable } from '../table.js';
import type { Sources } from '../workloads.js';

/** One instance of each class of 30. */
const SAMPLE = { first: 7, every: 30 };

/** Against the published costs of concurrent open shops. A line of the file is `name cost machines orders sizes...`. */
export async function measureOpenShops({ shops }: Sources): Promise<void> {
  if (!shops) throw new Error('This section needs --shops FILE.');
  const lines = gunzipSync(readFileSync(shops)).toString().trim().split('\n');
  const ratios: number[] = [];
  await withService({}, async (service) => {
    for (const line of lines.filter((_, index) => index % SAMPLE.every === SAMPLE.first)) {
      const [, published, machines, orders, ...sizes] = line.split(' ').map(Number);
      const jobs = times(orders, (id) => ({
        id,
        tasks: times(machines, (machine) => ({ machine, size: sizes[id * machines + machine] })),
      }));
      const instance: Instance = { model: { type: 'partition' }, jobs };
      const { answer } = await service.solve(instance, { detail: 'jobs' });
      ratios.push((answer as ScheduleAnswer).metrics.weightedCompletionTime / published);
    }
  });
  startTable('instances', 'mean', 'worst', 'beaten', 'tied')(
    ratios.length,
    (ratios.reduce((all, ratio) => all + ratio) / ratios.length).toFixed(5),
    Math.max(...ratios).toFixed(5),
    ratios.filter((ratio) => ratio < 1).length,
    ratios.filter((ratio) => ratio === 1).length,
  );
}
