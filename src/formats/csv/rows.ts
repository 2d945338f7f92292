import { CsvError, parse } from 'csv-parse/sync';
import { quote, refusalAtLine } from '../../instance/errors.js';
import { enforceLimit, LIMITS } from '../../instance/limits.js';
import type { Column, Columns } from './columns.js';
import type { Header } from './header.js';

/** The cell of a column that the table lacks is empty. */
export type Row<Field extends string> = Record<Field, string> & { line: number };

export function readRows<Field extends string>(
  text: string,
  header: Header<Field>,
  columns: Columns<Field>,
  rowNoun: string,
): Row<Field>[] {
  const { names, delimiter } = header;
  const width = names.findLastIndex((name) => name !== '') + 1;
  const places = Object.entries<Column | undefined>(columns);
  const rows: Row<Field>[] = [];
  let lastLine = header.line;
  const addRow = (raw: string[], line: number): void => {
    // Two spellings of one accented letter look alike, and must not make two jobs.
    const cells = raw.map((cell) => cell.trim().normalize());
    lastLine = line;
    if (
      cells.every((cell) => cell === '') ||
      cells.every((cell, i) => cell.toLowerCase() === names[i]?.toLowerCase())
    ) {
      return;
    }
    if (cells[0].startsWith('#')) {
      if (cells.length < width) return;
      throw refusalAtLine(line, `This may be a ${rowNoun} or a comment. Remove the row, or the "#".`);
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
    const row: Record<string, string | number> = { line };
    for (const [field, column] of places) row[field] = column ? cells[column.place] : '';
    enforceLimit(rows.push(row as Row<Field>), LIMITS.tasks, `${rowNoun}s`, '', 'Split the file.');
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
    throw refusalAtLine(header.line, `No ${rowNoun}s follow the header. The file may be cut off.`);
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
