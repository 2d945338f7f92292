import { quote, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import type { Coflow, Transfer } from './coflows.js';
import { NumberReader, type DecimalMark } from './numbers.js';
import { linesOf } from './text.js';

export type TraceFormat = 'coflow-benchmark' | 'sincronia';

interface Row {
  readonly line: number;
  readonly fields: string[];
}

export interface Trace {
  readonly headerLine: number;
  readonly ports: number;
  readonly announced: number;
  readonly rows: Row[];
  readonly endsAbruptly: boolean;
}

const WHOLE = /^\d{1,15}$/;
const MOST_TITLE_LINES = 20;

/** Both formats start with a line `ports coflows`, perhaps under a title. Undefined if the text does not. */
export function splitTrace(text: string): Trace | undefined {
  let header: Row | undefined;
  let separator = /[\s;]+/;
  let titles = 0;
  const rows: Row[] = [];
  for (const { line, text: content } of linesOf(text)) {
    if (content.trimStart().startsWith('#')) continue;
    // A spreadsheet may have saved it with commas, which then cannot be decimal marks.
    if (!header && /^\s*\d+,\s*\d+[,\s]*$/.test(content)) separator = /[\s,]+/;
    const fields = content
      .replace(/\s?:\s?/g, ':')
      .split(separator)
      .filter((field) => field !== '');
    if (fields.length === 0) continue;
    if (header) enforceLimit(rows.push({ line, fields }), LIMITS.jobs, 'coflows', '', 'Split the trace.');
    else if (fields.length === 2 && fields.every((field) => WHOLE.test(field))) header = { line, fields };
    else if (fields.slice(0, 3).every((field) => WHOLE.test(field)) || ++titles > MOST_TITLE_LINES) {
      return undefined;
    }
  }
  if (!header) return undefined;
  const [ports, announced] = header.fields.map(Number);
  return { headerLine: header.line, ports, announced, rows, endsAbruptly: /\S/.test(text.slice(-1)) };
}

/** Only Coflow-Benchmark writes `reducer:megabytes`. */
export function detectTraceFormat({ rows }: Trace): TraceFormat {
  return rows.some(({ fields }) => fields.some((field) => field.includes(':')))
    ? 'coflow-benchmark'
    : 'sincronia';
}

export function readTrace(trace: Trace, format: TraceFormat, decimal?: DecimalMark): Coflow[] {
  const { rows, announced } = trace;
  const numbers = new NumberReader(decimal, true);
  for (const { fields, line } of rows) {
    for (const field of fields.slice(1)) numbers.observe(field.slice(field.indexOf(':') + 1), line);
  }
  const lineOfId = new Map<string, number>();
  const coflows = rows.map((row): Coflow => {
    const cursor = new Cursor(row, trace.ports, numbers);
    const id = cursor.take('id');
    if (lineOfId.has(id)) {
      throw refusalAtLine(
        row.line,
        `Line ${lineOfId.get(id)} has the id ${quote(id)} too. Make the ids unique.`,
      );
    }
    lineOfId.set(id, row.line);
    const arrival = cursor.amount('arrival time');
    const transfers = format === 'sincronia' ? readFlows(cursor) : readShuffle(cursor);
    cursor.finish();
    return { id, line: row.line, arrival, transfers };
  });
  if (rows.length !== announced) {
    const fix =
      rows.length < announced ? 'The file is cut off, or the count is wrong.' : 'Correct the count.';
    const line = (rows.at(announced) ?? rows.at(-1))?.line ?? trace.headerLine;
    throw refusalAtLine(
      line,
      `Line ${trace.headerLine} announces ${announced} coflows, and there are ${rows.length}. ${fix}`,
    );
  }
  if (format === 'coflow-benchmark') checkLastSize(trace);
  return coflows;
}

/** `mapper_count mapper... reducer_count reducer:megabytes...` */
function readShuffle(cursor: Cursor): Transfer[] {
  const senders = cursor.list('mapper', () => cursor.port(cursor.take('mappers')));
  return cursor.list('reducer', () => {
    const pair = cursor.take('reducers');
    const [port, size, ...rest] = pair.split(':');
    if (!size || rest.length > 0) {
      throw cursor.refuse(
        `${quote(pair)} is not reducer:megabytes. The line is cut off, or a count is wrong.`,
      );
    }
    if (senders.length === 0) throw cursor.refuse('The coflow has reducers and no mappers. Add the mappers.');
    return { senders, receiver: cursor.port(port), amount: cursor.amount('size', size) };
  });
}

/** `flow_count sender_count receiver_count`, then `from to megabytes` for each flow. */
function readFlows(cursor: Cursor): Transfer[] {
  const count = cursor.count('flow');
  cursor.count('sender');
  cursor.count('receiver');
  const next = (): string => cursor.take('flows');
  return cursor.list(
    'flow',
    () => ({
      senders: [cursor.port(next())],
      receiver: cursor.port(next()),
      amount: cursor.amount('size', next()),
    }),
    count,
  );
}

/** A cut inside the very last number leaves all counts right, but shows where every other size has decimals. */
function checkLastSize({ rows, endsAbruptly }: Trace): void {
  const sizes = rows.flatMap(({ fields }) => fields.filter((field) => field.includes(':')));
  const hasDecimals = (size: string): boolean => /[.,]\d/.test(size);
  if (
    !endsAbruptly ||
    sizes.length < 3 ||
    sizes.findIndex((size) => !hasDecimals(size)) !== sizes.length - 1
  ) {
    return;
  }
  const cause = `The file seems cut off inside ${quote(sizes[sizes.length - 1])}.`;
  throw refusalAtLine(rows[rows.length - 1].line, `${cause} If it is whole, end it with a line break.`);
}

/** Reads the fields of one line in turn. */
class Cursor {
  private next = 0;

  constructor(
    private readonly row: Row,
    private readonly ports: number,
    private readonly numbers: NumberReader,
  ) {}

  refuse(cause: string): Error {
    return refusalAtLine(this.row.line, cause);
  }

  take(what: string): string {
    if (this.next < this.row.fields.length) return this.row.fields[this.next++];
    throw this.refuse(`The line ends before its ${what}. It is cut off, or a count is wrong.`);
  }

  amount(what: string, text = this.take(what)): number {
    return this.numbers.read(text, what, this.row.line);
  }

  count(what: string): number {
    const text = this.take(`${what} count`);
    if (WHOLE.test(text)) return Number(text);
    throw this.refuse(
      `The ${what} count ${quote(text)} is not a whole number. Check the counts before it, and the format.`,
    );
  }

  list<Item>(what: string, read: () => Item, count = this.count(what)): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  /** Some traces count ports from 0 and some from 1. */
  port(text: string): string {
    if (WHOLE.test(text) && Number(text) <= this.ports) return String(Number(text));
    throw this.refuse(
      `${quote(text)} is not one of the ${this.ports} ports. Check the counts on this line and on the first.`,
    );
  }

  finish(): void {
    const extra = this.row.fields.length - this.next;
    if (extra > 0) {
      throw this.refuse(`The line has ${extra} more fields than its counts call for. Correct the counts.`);
    }
  }
}
