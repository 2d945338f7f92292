import { CsvError, parse } from 'csv-parse/sync';
import { quote, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import { areSameIds, readAfterCell } from './after-cell.js';
import type { Coflow } from './coflows.js';
import { NumberReader, type DecimalMark } from './numbers.js';
import { linesOf } from './text.js';

const REQUIRED = ['job', 'from', 'to', 'size'] as const;
/** The columns with one number for a whole job, each with its field. */
const JOB_NUMBERS = [
  ['release', 'arrival'],
  ['weight', 'weight'],
  ['deadline', 'deadline'],
  ['delay', 'delay'],
] as const;
const OPTIONAL = [...JOB_NUMBERS.map(([column]) => column), 'after'] as const;
const COLUMNS = [...REQUIRED, ...OPTIONAL] as const;
const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_LINES = 20;
const MOST_COLUMNS = 1000;

type ColumnName = (typeof COLUMNS)[number];
type Row = Record<ColumnName, string> & { line: number };

export interface CsvHeader {
  readonly line: number;
  readonly delimiter: string;
  readonly names: string[];
  /** Whether it has all the required columns. */
  readonly isComplete: boolean;
}

/** The line near the top that names the most of the required columns, and at least two. Above it is a title. */
export function findCsvHeader(text: string): CsvHeader | undefined {
  const above: { line: number; text: string }[] = [];
  let best: (CsvHeader & { score: number }) | undefined;
  for (const { line, text: content } of linesOf(text)) {
    for (const delimiter of DELIMITERS) {
      const names = cellsOf(content, delimiter);
      const score = REQUIRED.filter((name) => names.includes(name)).length;
      if (score > (best?.score ?? 1)) {
        best = { line, delimiter, names, score, isComplete: score === REQUIRED.length };
      }
    }
    if (above.push({ line, text: content }) > MOST_TITLE_LINES) break;
  }
  if (!best) return undefined;
  const { line, delimiter, names } = best;
  const flow = above.find((title) => {
    const cells = cellsOf(title.text, delimiter);
    return (
      title.line < line &&
      cells.length === names.length &&
      /^[\d.,]+$/.test(cells[names.indexOf('size')] ?? '')
    );
  });
  if (flow) {
    throw refusalAtLine(
      flow.line,
      `This looks like a flow, above the header on line ${line}. Put the header first.`,
    );
  }
  return best;
}

const cellsOf = (line: string, delimiter: string): string[] =>
  line.split(delimiter, MOST_COLUMNS).map((cell) => cell.replaceAll('"', '').trim().toLowerCase());

export function readFlowCsv(text: string, header: CsvHeader, decimal?: DecimalMark): Coflow[] {
  checkHeader(header);
  const rows = readRows(text, header);
  // Spreadsheets avoid commas in the locales where 1.234 is a thousand.
  const numbers = new NumberReader(decimal, header.delimiter === ',');
  for (const row of rows) {
    numbers.observe(row.size, row.line);
    for (const [column] of JOB_NUMBERS) numbers.observe(row[column], row.line);
  }

  const coflows = new Map<string, Coflow>();
  for (const row of rows) {
    const { job, from, to, size, line } = row;
    const coflow = coflows.get(job) ?? { id: job, line, transfers: [] };
    coflows.set(job, coflow);
    if (from !== '') {
      coflow.transfers.push({ senders: [from], receiver: to, amount: numbers.read(size, 'size', line) });
    }
    for (const [column, field] of JOB_NUMBERS) {
      if (row[column] === '') continue;
      const value = numbers.read(row[column], column, line);
      if ((coflow[field] ??= value) === value) continue;
      const cause = `Job ${quote(job)} has the ${column} ${value} here, and ${coflow[field]} above.`;
      throw refusalAtLine(line, `${cause} A job has one ${column}: repeat it, or leave the cell empty.`);
    }
  }
  linkStages(rows, coflows);
  return [...coflows.values()];
}

/** Once all jobs are known, since a row may name one further down. */
function linkStages(rows: readonly Row[], coflows: ReadonlyMap<string, Coflow>): void {
  const firstCells = new Map<string, string>();
  for (const { job, after, line } of rows) {
    const coflow = coflows.get(job);
    if (!coflow || after === '' || after === firstCells.get(job)) continue;
    const ids = readAfterCell(after, (id) => coflows.has(id), line);
    const first = firstCells.get(job) ?? after;
    firstCells.set(job, first);
    if (areSameIds((coflow.after ??= ids), ids)) continue;
    const cause = `Job ${quote(job)} is after ${quote(after)} here, and after ${quote(first)} above.`;
    throw refusalAtLine(line, `${cause} List all in one cell: repeat that, or leave the cell empty.`);
  }
}

/** A row without a flow states a stage. Any other is more likely a slip, or a line of totals. */
function checkFilled(row: Row, { names }: CsvHeader): void {
  const hasNoFlow = row.job !== '' && row.from === '' && row.to === '' && /^0?$/.test(row.size);
  if (hasNoFlow && (row.after !== '' || row.delay !== '')) return;
  const empty = REQUIRED.find((name) => row[name] === '');
  if (!empty) return;
  const hint = names.includes('after')
    ? ' A stage without flows has "after" or "delay", and no "from", "to" or "size".'
    : '';
  throw refusalAtLine(row.line, `The "${empty}" cell is empty. Fill it in, or remove the row.${hint}`);
}

function checkHeader({ names, line }: CsvHeader): void {
  const fix = `The columns are ${REQUIRED.join(', ')}, and optionally ${OPTIONAL.join(', ')}.`;
  const named = names.filter((name) => name !== '');
  const unknown = named.find((name) => !(COLUMNS as readonly string[]).includes(name));
  if (unknown !== undefined) {
    throw refusalAtLine(line, `Unknown column ${quote(unknown)}. Rename or remove it. ${fix}`);
  }
  const repeated = named.find((name, index) => named.indexOf(name) < index);
  if (repeated) throw refusalAtLine(line, `The column "${repeated}" appears twice. Remove one.`);
  const missing = REQUIRED.find((name) => !names.includes(name));
  if (missing) throw refusalAtLine(line, `The column "${missing}" is missing. ${fix}`);
}

function readRows(text: string, header: CsvHeader): Row[] {
  const { names, delimiter } = header;
  const width = names.findLastIndex((name) => name !== '') + 1;
  const places = COLUMNS.map((name) => names.indexOf(name));
  const rows: Row[] = [];
  let lastLine = header.line;
  const addRow = (raw: string[], line: number): void => {
    // Two spellings of one accented letter look alike, and must not make two jobs.
    const cells = raw.map((cell) => cell.trim().normalize());
    lastLine = line;
    if (cells.every((cell) => cell === '') || cells.every((cell, i) => cell.toLowerCase() === names[i])) {
      return;
    }
    if (cells[0].startsWith('#')) {
      if (cells.length < width) return;
      throw refusalAtLine(line, 'This may be a flow or a comment. Remove the row, or the "#".');
    }
    if (cells.length > names.length) {
      throw refusalAtLine(
        line,
        `The row has more cells than the header. Put quotes around any cell that holds a "${delimiter}".`,
      );
    }
    if (cells.length < width) {
      throw refusalAtLine(
        line,
        `The row has ${cells.length} cells, and the header ${width}. It is cut off, or a "${delimiter}" is missing.`,
      );
    }
    // Data frames are often saved with their row numbers in a first column without a name.
    const stray = cells.findIndex((cell, i) => cell !== '' && !names[i] && !(i === 0 && /^\d+$/.test(cell)));
    if (stray >= 0) {
      throw refusalAtLine(
        line,
        `${quote(cells[stray])} is under no column. Put quotes around any cell that holds a "${delimiter}".`,
      );
    }
    const [job, from, to, size, release, weight, deadline, delay, after] = places.map((at) =>
      at < 0 ? '' : cells[at],
    );
    const row = { job, from, to, size, release, weight, deadline, delay, after, line };
    checkFilled(row, header);
    enforceLimit(rows.push(row), LIMITS.tasks, 'flows', '', 'Split the file.');
  };
  try {
    parse(linesAfter(text, header.line), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      skip_empty_lines: true,
      trim: delimiter !== '\t',
      max_record_size: 100_000,
      on_record: (cells: string[], { lines }) => void addRow(cells, header.line + lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE';
    const cause = isOpen
      ? 'The row never ends. A quote is not closed, or the file is cut off.'
      : 'A quote is out of place. Put the whole cell in quotes, and double those inside it.';
    throw refusalAtLine(isOpen ? lastLine + 1 : header.line + Number(error.lines), cause);
  }
  if (rows.length === 0) {
    throw refusalAtLine(header.line, 'No flows follow the header. The file may be cut off.');
  }
  return rows;
}

/** A title is not CSV, and may hold a stray quote, so the parser never sees it. */
function linesAfter(text: string, line: number): string {
  const uniform = text.replace(/\r\n?/g, '\n');
  let start = 0;
  for (let skipped = 0; skipped < line; skipped++) start = uniform.indexOf('\n', start) + 1 || uniform.length;
  return uniform.slice(start);
}
