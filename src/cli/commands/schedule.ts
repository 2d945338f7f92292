import type { Command } from 'commander';
import { ganttSvg } from '../../formats/gantt-svg.js';
import { segmentCsv } from '../../formats/segment-csv.js';
import { describeGap, figure } from '../../formats/wording.js';
import { scaleOf } from '../../instance/scale.js';
import type { Instance, ScheduleAnswer } from '../../instance/types.js';
import { checkChartPath } from '../chart-path.js';
import { UsageError } from '../exit.js';
import { instanceCommand, type Flags } from '../flags.js';
import { readRequest } from '../input.js';
import { printTable, printWarnings, writeJson, writeTo } from '../output.js';
import { searchUntilInterrupted } from '../progress.js';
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
      if (svg !== undefined && instance.options?.horizon !== undefined) {
        throw new UsageError('--svg draws the whole schedule. Leave out the horizon.');
      }
      const answer = await searchUntilInterrupted('scheduling', 'schedule', instance);
      printWarnings(answer);
      if (svg !== undefined) await writeTo(svg, [ganttSvg(instance, answer)]);
      if (json) await writeJson(answer);
      else if (csv) await writeTo('-', segmentCsv(instance, answer.jobs));
      else if (svg !== '-') printSummary(instance, answer);
    });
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
