import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Instance, SwitchTask } from '#dist/instance/types.js';
import { withService } from '../service.js';
import { seconds, startTable, times, whole } from '../table.js';
import { traceWorkloads, type Sources } from '../workloads.js';

/** Against the offline simulator of Sincronia's authors, as `PD GREEDY`. It takes many minutes on the whole trace. */
export async function measureSincronia({ trace, sincronia }: Sources): Promise<void> {
  if (!trace || !sincronia) throw new Error('This section needs --trace FILE and --sincronia BINARY.');
  const row = startTable('workload', 'our cost', "Sincronia's", 'our time', "Sincronia's", 'ratio');
  for (const name of ['shuffle-narrow', 'shuffle-at-once']) {
    const instance = traceWorkloads(trace)[name]();
    const { ms, answer } = await withService({}, (service) =>
      service.solve(instance, { timeLimitMs: 20_000 }),
    );
    const theirs = simulate(sincronia, instance);
    row(
      name,
      whole(answer?.metrics.weightedFlowTime ?? NaN),
      whole(theirs.cost),
      seconds(ms),
      seconds(theirs.ms),
      times(theirs.ms / ms),
    );
  }
}

function simulate(binary: string, instance: Instance): { ms: number; cost: number } {
  const folder = mkdtempSync(join(tmpdir(), 'coflow-bench-'));
  const [input, output] = ['trace', 'result'].map((name) => join(folder, name));
  try {
    writeFileSync(input, asSincroniaTrace(instance));
    const startedAt = performance.now();
    const { status, error } = spawnSync(binary, [input, output, 'PD', 'GREEDY'], { stdio: 'ignore' });
    const ms = performance.now() - startedAt;
    if (status !== 0) throw error ?? new Error(`The simulator ended with ${status}.`);
    // A line for each coflow, with its completion time fifth, and then their mean.
    const lines = readFileSync(output, 'utf8').trim().split('\n').slice(0, -1);
    return { ms, cost: lines.reduce((all, line) => all + Number(line.split(' ')[4]), 0) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function asSincroniaTrace({ jobs }: Instance): string {
  let ports = 0;
  const lines = jobs.map(({ tasks }, index) => {
    const flows = tasks as SwitchTask[];
    const countOf = (side: 'from' | 'to'): number => new Set(flows.map((flow) => flow[side])).size;
    for (const { from, to } of flows) ports = Math.max(ports, Number(from) + 1, Number(to) + 1);
    return [
      index + 1,
      0,
      flows.length,
      countOf('from'),
      countOf('to'),
      ...flows.map(({ from, to, size }) => `${from} ${to} ${size}`),
    ].join(' ');
  });
  return `${ports} ${jobs.length}\n${lines.join('\n')}\n`;
}
