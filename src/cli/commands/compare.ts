import type { Command } from 'commander';
import { figure, gapPercent } from '../../formats/wording.js';
import { scaleOf } from '../../instance/scale.js';
import { compare, type Comparison } from '../../operations/compare.js';
import { instanceCommand, type Flags } from '../flags.js';
import { readRequest } from '../input.js';
import { printTable, withProgress, writeJson } from '../output.js';

export function addCompare(program: Command): void {
  instanceCommand(program, 'compare', 'run every algorithm on one instance', [
    'epsilon',
    'lpSolver',
    'timeLimitMs',
  ]).action(async (file: string | undefined, flags: Flags) => {
    const instance = await readRequest(file, flags);
    const comparison = await withProgress('comparing', (onProgress) => compare(instance, { onProgress }));
    if (flags.json) await writeJson(comparison);
    else printComparison(comparison);
  });
}

function printComparison({ flowTimeLowerBound, results, units }: Comparison): void {
  const { time } = scaleOf(units);
  const rows = results.map((result) => {
    if ('refusal' in result) return [result.algorithm, result.refusal.message];
    const { weightedFlowTime, weightedCompletionTime, makespan } = result.metrics;
    const costs = [weightedFlowTime, weightedCompletionTime, makespan].map(time);
    return [
      result.algorithm,
      ...costs,
      gapPercent(result.flowTimeRatio),
      `${figure(result.stats.elapsedMs)} ms`,
    ];
  });
  printTable([
    ['algorithm', 'weighted flow time', 'weighted completion', 'makespan', 'above bound', 'time'],
    ...rows,
  ]);
  console.log(`\nNo schedule has a weighted flow time below ${time(flowTimeLowerBound)}.`);
}
