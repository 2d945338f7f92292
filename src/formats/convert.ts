import { CoflowError, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import type { ConversionReport, ConvertSettings, Instance, Job, Task } from '../instance/types.js';
import { validateRequest } from '../instance/validate.js';
import type { Coflow } from './coflows.js';
import { findCsvHeader, readFlowCsv } from './flow-csv.js';
import { decodeText, linesOf } from './text.js';
import { detectTraceFormat, readTrace, splitTrace } from './traces.js';

export interface Conversion {
  readonly instance: Instance;
  readonly report: ConversionReport;
}

/** The field's simulators run ports at this many megabytes a second. */
const USUAL_PORT_SPEED = 128;
const LONGEST_NAME = 1024;

/** Each time rounds to the side on which a schedule of the instance also holds for the file. */
const TIMES = {
  release: { direction: Math.ceil, counter: 'roundedReleases' },
  delay: { direction: Math.ceil, counter: 'roundedDelays' },
  deadline: { direction: Math.floor, counter: 'roundedDeadlines' },
} as const;

/** POST /convert: a trace or a CSV file of flows as an instance. */
export function convert(file: Uint8Array | string, given: unknown = {}): Conversion {
  const settings = validateRequest('ConvertSettings', given);
  if (typeof file !== 'string' && !(file instanceof Uint8Array)) {
    throw new CoflowError('invalid-file', "Pass the file's content, as a string or a Uint8Array.");
  }
  const text =
    typeof file === 'string'
      ? file.replace(/^\uFEFF/, '')
      : decodeText(file, 'invalid-file', settings.encoding);
  // Old Windows tools end a file with Ctrl-Z.
  const { format, coflows } = readCoflows(text.endsWith('\x1a') ? text.slice(0, -1) : text, settings);
  const {
    model = 'switch',
    unitSize = 1,
    portSpeed = format === 'csv' ? undefined : USUAL_PORT_SPEED,
  } = settings;
  const tasks = model === 'switch' ? countFlows(coflows) : 0;
  enforceLimit(tasks, LIMITS.tasks, 'flows', '', 'Split the file, or set the model to partition.');

  const report: ConversionReport = {
    format,
    jobs: coflows.length,
    tasks: 0,
    roundedSizes: 0,
    addedUnits: 0,
    roundedReleases: 0,
  };
  if (portSpeed !== undefined) report.tickMs = (1000 * unitSize) / portSpeed;
  const jobs = coflows.map((coflow): Job => {
    const unitsOf = (amount: number): number => {
      const units = round(amount / unitSize, Math.ceil, 'A size', coflow);
      if (units.added > 0) report.roundedSizes++;
      report.addedUnits += units.added;
      return units.whole;
    };
    const ticksOf = (field: keyof typeof TIMES, time: number): number => {
      const { direction, counter } = TIMES[field];
      const ticks = round(time / (report.tickMs ?? unitSize), direction, `The ${field}`, coflow);
      if (ticks.added !== 0) report[counter] = (report[counter] ?? 0) + 1;
      return ticks.whole;
    };
    const tasks = model === 'switch' ? flowsOf(coflow, unitsOf) : receiversOf(coflow, unitsOf);
    report.tasks += tasks.length;
    checkNames(coflow);
    const { id, weight = 1, arrival = 0, after, delay, deadline } = coflow;
    return {
      id,
      weight,
      release: ticksOf('release', arrival),
      ...(after && { after }),
      ...(delay !== undefined && { delay: ticksOf('delay', delay) }),
      ...(deadline !== undefined && { deadline: ticksOf('deadline', deadline) }),
      tasks,
    };
  });
  return { instance: { model: { type: model }, jobs }, report };
}

function readCoflows(
  text: string,
  { format = 'auto', decimal }: ConvertSettings,
): { format: ConversionReport['format']; coflows: Coflow[] } {
  const header = format === 'auto' || format === 'csv' ? findCsvHeader(text) : undefined;
  // A trace's title may happen to name a few of the columns.
  const trace = format === 'csv' || header?.isComplete ? undefined : splitTrace(text);
  if (header && !trace) return { format: 'csv', coflows: readFlowCsv(text, header, decimal) };
  if (trace && format !== 'csv') {
    const traceFormat = format === 'auto' ? detectTraceFormat(trace) : format;
    return { format: traceFormat, coflows: readTrace(trace, traceFormat, decimal) };
  }
  const [first] = linesOf(text);
  if (!first) {
    throw new CoflowError('invalid-file', 'The file is empty. Send a trace or a CSV file of flows.');
  }
  const fix =
    'A CSV file starts with the header job,from,to,size, and a trace with its numbers of ports and coflows.';
  if (/^\s*\{/.test(first.text)) {
    throw refusalAtLine(first.line, 'This is JSON, and needs no converting. Schedule it as it is.');
  }
  throw refusalAtLine(first.line, `No header was found. ${fix}`);
}

function countFlows(coflows: Coflow[]): number {
  return coflows.reduce(
    (all, { transfers }) => transfers.reduce((sum, { senders }) => sum + senders.length, all),
    0,
  );
}

function flowsOf({ transfers }: Coflow, unitsOf: (amount: number) => number): Task[] {
  return transfers.flatMap(({ senders, receiver, amount }) =>
    senders.map((from) => ({ from, to: receiver, size: unitsOf(amount / senders.length) })),
  );
}

function receiversOf({ transfers }: Coflow, unitsOf: (amount: number) => number): Task[] {
  const totals = new Map<string, number>();
  for (const { receiver, amount } of transfers) totals.set(receiver, (totals.get(receiver) ?? 0) + amount);
  return Array.from(totals, ([machine, amount]) => ({ machine, size: unitsOf(amount) }));
}

/** A quotient that is whole but for floating point, such as 0.3 / 0.1, is not rounded. */
function round(
  value: number,
  direction: (value: number) => number,
  what: string,
  { line }: Coflow,
): { whole: number; added: number } {
  if (!(value <= Number.MAX_SAFE_INTEGER)) {
    throw refusalAtLine(line, `${what} of this job is past 2^53. Correct it, or raise \`unitSize\`.`);
  }
  const nearest = Math.round(value);
  if (Math.abs(value - nearest) <= 8 * Number.EPSILON * value) return { whole: nearest, added: 0 };
  return { whole: direction(value), added: direction(value) - value };
}

function checkNames({ id, transfers, line }: Coflow): void {
  const isLong = (name: string): boolean => name.length > LONGEST_NAME;
  if (isLong(id) || transfers.some(({ senders, receiver }) => isLong(receiver) || isLong(senders[0]))) {
    throw refusalAtLine(line, `A name in this job is longer than ${LONGEST_NAME} characters. Shorten it.`);
  }
}
