import { InvalidArgumentError, Option, type Command } from 'commander';
import { replaySvg } from '../../formats/replay-svg.js';
import { describeGain, figure } from '../../formats/wording.js';
import { scaleOf } from '../../instance/scale.js';
import type { ReplayAnswer } from '../../instance/types.js';
import type { PolicyName } from '../../operations/replay.js';
import { POLICIES } from '../../replay/policies.js';
import { call } from '../../workers/calls/call.js';
import { checkChartPath } from '../chart-path.js';
import { UsageError } from '../exit.js';
import { instanceCommand, type Flags } from '../flags.js';
import { readRequest } from '../input.js';
import { printTable, printWarnings, writeJson, writeTo } from '../output.js';
import { withProgress } from '../progress.js';

interface Choices extends Flags {
  json?: true;
  svg?: string;
  policy?: PolicyName[];
}

const FEW_TICKS = 10;
const NAMES = Object.keys(POLICIES);

export function addReplay(program: Command): void {
  const command = instanceCommand(
    program,
    'replay',
    'play the jobs as they arrive, under several policies and with no scheduler',
    ['classes', 'timeLimitMs'],
  );
  const reword = (name: string, description: string): void => {
    (command.options.find((option) => option.attributeName() === name) as Option).description = description;
  };
  reword('classes', 'The number of priority queues of the policy `classes`. Default: 8.');
  reword(
    'timeLimitMs',
    'For each decision. By default each gets a fixed amount of work, so that a replay repeats.',
  );
  command
    .addOption(
      new Option('--policy <names>', `only some of ${NAMES.join(', ')}; repeat it, or use commas`).argParser(
        addPolicies,
      ),
    )
    .option('--svg <file>', 'also draw the distributions of the flow times')
    .action(async (file: string | undefined, flags: Choices) => {
      const { json, svg, policy: policies } = flags;
      if (json && svg === '-') throw new UsageError('Only one output can go to standard output. Choose one.');
      if (svg !== undefined && svg !== '-') checkChartPath(svg);
      const instance = await readRequest(file, flags);
      const answer = await withProgress('replaying', (tell) =>
        call('replay', instance, {
          policies,
          offThread: tell !== undefined,
          onProgress:
            tell &&
            (({ policy, completeShare }) =>
              tell(`${policy}, ${Math.floor(100 * completeShare)}% of the jobs done`)),
        }),
      );
      printWarnings(answer);
      if (svg !== undefined) await writeTo(svg, [replaySvg(answer)]);
      if (json) await writeJson(answer);
      else if (svg !== '-') printRows(answer);
    });
}

function addPolicies(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.every((name) => NAMES.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`Choose from ${NAMES.join(', ')}.`);
}

function printRows({ rows, units }: ReplayAnswer): void {
  const { time } = scaleOf(units);
  const ms = (value: number): string => `${figure(Number(value.toPrecision(2)))} ms`;
  printTable([
    [
      'policy',
      'weighted flow time',
      'mean',
      'median',
      '95th percentile',
      ...(rows[0].deadlines ? ['on time'] : []),
      'decision',
      'slowest',
    ],
    ...rows.map(({ deadlines, ...row }) => [
      row.policy,
      ...[row.weightedFlowTime, row.meanFlowTime, row.medianFlowTime, row.p95FlowTime].map(time),
      ...(deadlines ? [`${figure(deadlines.met)} of ${figure(deadlines.met + deadlines.missed)}`] : []),
      ...[row.medianDecisionMs, row.slowestDecisionMs].map((value) => (row.decisions > 0 ? ms(value) : '')),
    ]),
  ]);
  const [ours, fair] = [
    rows.find(({ policy }) => policy === 'replan' || policy === 'classes'),
    rows.find(({ policy }) => policy === 'fair'),
  ];
  if (ours && fair) {
    console.log(
      `\nWith ${ours.policy}, the weighted flow time is ${describeGain(ours.weightedFlowTime, fair.weightedFlowTime)} with no scheduler.`,
    );
    if (fair.medianFlowTime < FEW_TICKS) {
      console.log(
        'Many jobs take only a few ticks. A plan ends them on whole ticks and sharing does not: use a shorter tick.',
      );
    }
  }
}
