import { CsvError, parse } from 'csv-parse/sync';
import { quote, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import type { Coflow } from './coflows.js';
import { NumberReader, type DecimalMark } from './numbers.js';
import { linesOf } from './text.js';

const REQUIRED = ['job', 'from', 'to', 'size'] as const;
const COLUMNS = [...REQUIRED, 'release', 'weight'] as const;
const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_LINES = 20;
const MOST_COLUMNS = 1000;

type ColumnName = (typeof COLUMNS)[number];
type Row = Record<ColumnName, string> & { line: number };

export interface CsvHeader {
  readonly line: number;
  readonly delimiter: string;
  readonly names: string[];
}

/** The first line that names at least two of the columns, perhaps under a title. */
export function findCsvHeader(text: string): CsvHeader | undefined {
  let seen = 0;
  for (const { line, text: content } of linesOf(text)) {
    if (++seen > MOST_TITLE_LINES) break;
    for (const delimiter of DELIMITERS) {
      const names = content
        .split(delimiter, MOST_COLUMNS)
        .map((cell) => cell.replaceAll('"', '').trim().toLowerCase());
      if (REQUIRED.filter((name) => names.includes(name)).length >= 2) return { line, delimiter, names };
    }
  }
  return undefined;
}

export function readFlowCsv(text: string, header: CsvHeader, decimal?: DecimalMark): Coflow[] {
  checkHeader(header);
  const rows = readRows(text, header);
  // Semicolons are the sign of a locale in which 1.234 may be a thousand.
  const numbers = new NumberReader(decimal, header.delimiter !== ';');
  for (const row of rows)
    for (const cell of [row.size, row.release, row.weight]) numbers.observe(cell, row.line);

  const coflows = new Map<string, Coflow>();
  for (const row of rows) {
    const { job, from, to, size, line } = row;
    const coflow = coflows.get(job) ?? { id: job, line, transfers: [] };
    coflows.set(job, coflow);
    coflow.transfers.push({ senders: [from], receiver: to, amount: numbers.read(size, 'size', line) });
    for (const [column, field] of [
      ['release', 'arrival'],
      ['weight', 'weight'],
    ] as const) {
      if (row[column] === '') continue;
      const value = numbers.read(row[column], column, line);
      if ((coflow[field] ??= value) === value) continue;
      const cause = `Job ${quote(job)} has the ${column} ${value} here, and ${coflow[field]} above.`;
      throw refusalAtLine(line, `${cause} A job has one ${column}: repeat it, or leave the cell empty.`);
    }
  }
  return [...coflows.values()];
}

function checkHeader({ names, line }: CsvHeader): void {
  const fix = `The columns are ${REQUIRED.join(', ')}, and optionally release and weight.`;
  const named = names.filter((name) => name !== '');
  const unknown = named.find((name) => !(COLUMNS as readonly string[]).includes(name));
  if (unknown !== undefined)
    throw refusalAtLine(line, `Unknown column ${quote(unknown)}. Rename or remove it. ${fix}`);
  const repeated = named.find((name, index) => named.indexOf(name) < index);
  if (repeated) throw refusalAtLine(line, `The column "${repeated}" appears twice. Remove one.`);
  const missing = REQUIRED.find((name) => !names.includes(name));
  if (missing) throw refusalAtLine(line, `The column "${missing}" is missing. ${fix}`);
}

function readRows(text: string, header: CsvHeader): Row[] {
  const { names, delimiter } = header;
  const width = names.findLastIndex((name) => name !== '') + 1;
  const rows: Row[] = [];
  let lastLine = header.line;
  const addRow = (raw: string[], line: number): void => {
    // Two spellings of one accented letter look alike, and must not make two jobs.
    const cells = raw.map((cell) => cell.trim().normalize());
    lastLine = line;
    if (cells.every((cell) => cell === '') || cells.every((cell, i) => cell.toLowerCase() === names[i]))
      return;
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
    const [job, from, to, size, release, weight] = COLUMNS.map((name) => cells[names.indexOf(name)] ?? '');
    const row = { job, from, to, size, release, weight, line };
    const empty = REQUIRED.find((name) => row[name] === '');
    if (empty) throw refusalAtLine(line, `The "${empty}" cell is empty. Fill it in, or remove the row.`);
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
  if (rows.length === 0)
    throw refusalAtLine(header.line, 'No flows follow the header. The file may be cut off.');
  return rows;
}

/** A title is not CSV, and may hold a stray quote, so the parser never sees it. */
function linesAfter(text: string, line: number): string {
  const uniform = text.replace(/\r\n?/g, '\n');
  let start = 0;
  for (let skipped = 0; skipped < line; skipped++) start = uniform.indexOf('\n', start) + 1 || uniform.length;
  return uniform.slice(start);
}
