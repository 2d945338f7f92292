import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { ganttSvg } from '../../formats/gantt-svg.js';
import { segmentCsv } from '../../formats/segment-csv.js';
import { describeGap, figure } from '../../formats/wording.js';
import { scaleOf } from '../../instance/scale.js';
import type { Instance, ScheduleAnswer } from '../../instance/types.js';
import { schedule } from '../../operations/schedule.js';
import { UsageError } from '../exit.js';
import { instanceCommand, type Flags } from '../flags.js';
import { readRequest } from '../input.js';
import { printTable, withProgress, writeJson, writeTo } from '../output.js';
import { deadlineRows, metricRows, printJobs } from '../summary.js';

interface Outputs extends Flags {
  json?: true;
  csv?: true;
  svg?: string;
}

export function addSchedule(program: Command): void {
  instanceCommand(program, 'schedule', 'schedule the jobs, with a bound on the optimum')
    .option('--csv', 'print the segments as CSV')
    .option('--svg <file>', 'also write a Gantt chart')
    .action(async (file: string | undefined, flags: Outputs) => {
      const { json, csv, svg } = flags;
      if ([json, csv, svg === '-'].filter(Boolean).length > 1) {
        throw new UsageError('Only one output can go to standard output. Choose one.');
      }
      if (svg !== undefined && svg !== '-') checkChartPath(svg);
      const instance = await readRequest(file, flags);
      if ((csv || svg !== undefined) && instance.options?.detail === 'jobs') {
        throw new UsageError('--csv and --svg need the segments. Add --detail segments.');
      }
      const answer = await withProgress('scheduling', (onProgress) => schedule(instance, { onProgress }));
      if (svg !== undefined) await writeTo(svg, [ganttSvg(instance, answer)]);
      if (json) await writeJson(answer);
      else if (csv) await writeTo('-', segmentCsv(instance, answer.jobs));
      else if (svg !== '-') printSummary(instance, answer);
    });
}

/** Before the solve, so that a slip such as `--svg jobs.json` costs neither its time nor the file. */
function checkChartPath(path: string): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const isChart = /\.svg$/i.test(path) || existing?.size === 0;
  if (path.startsWith('--') || existing?.isDirectory() || (existing && !isChart)) {
    throw new UsageError(
      `--svg would overwrite ${path}, or that is no file name. Give it one such as chart.svg.`,
    );
  }
  if (!existsSync(dirname(path))) {
    throw new UsageError(`There is no folder ${dirname(path)} for the chart. Create it.`);
  }
}

function printSummary(instance: Instance, answer: ScheduleAnswer): void {
  const { status, algorithm, metrics, certificate, deadlines, jobs, stats, units } = answer;
  const proof = status === 'optimal' ? 'optimal' : describeGap(answer);
  printTable(
    [
      ...deadlineRows(deadlines),
      ...metricRows(metrics, units),
      [
        'Flow time lower bound',
        `${scaleOf(units).time(certificate.flowTimeLowerBound)}: the schedule is ${proof}`,
      ],
      ['Made by', `${algorithm} in ${figure(stats.elapsedMs)} ms (${stats.stoppedBy})`],
    ],
    'left',
  );
  printJobs(instance, jobs);
}
