import { quote, refusalAtLine } from '../../instance/errors.js';
import type { Coflow, Reader, Reading, Source } from '../coflows.js';
import { NumberReader } from '../numbers.js';
import { linesOf } from '../text.js';
import { areSameIds, readAfterCell } from './after-cell.js';
import { ColumnChooser, type Columns } from './columns.js';
import { FLOW_VOCABULARY, type FlowField, type FlowRow } from './flow-vocabulary.js';
import { checkTitle, findHeader, type Header } from './header.js';
import { QuantityColumn } from './quantity-column.js';
import { readRows } from './rows.js';
import { withoutTotals } from './totals.js';

/** The columns with one value for a whole job. */
const JOB_FIELDS = ['release', 'weight', 'deadline', 'delay'] as const;

export const csvReader: Reader = {
  format: 'csv',
  shape: 'a header such as job,from,to,size',
  recognises(source) {
    const { header, required } = headerOf(source);
    return header?.found === required.length;
  },
  read: readFlows,
};

/** Whether the text has columns with names, though not the right ones. */
export function looksLikeTable(source: Source): boolean {
  const { header } = headerOf(source);
  if (!header) return false;
  if (header.found > 1) return true;
  const [first] = linesOf(source.text);
  const isWordy = header.names.some((name) => /\p{L}/u.test(name));
  return header.names.length > 2 && (isWordy || (header.delimiter === ',' && header.line === first.line));
}

function headerOf({ text, settings, needsSenders }: Source): {
  header?: Header<FlowField>;
  chooser: ColumnChooser<FlowField>;
  required: FlowField[];
} {
  const required: FlowField[] = needsSenders ? ['job', 'from', 'to', 'size'] : ['job', 'to', 'size'];
  const chooser = new ColumnChooser(FLOW_VOCABULARY, required, settings.columns ?? '');
  return { header: findHeader(text, required, chooser.headingOf), chooser, required };
}

function readFlows(source: Source): Reading {
  const { text, settings, warnings } = source;
  const { header, chooser, required } = headerOf(source);
  if (!header) {
    const [{ line }] = linesOf(text);
    throw refusalAtLine(line, `No header was found. Start the file with ${required.join()}.`);
  }
  const columns = chooser.choose(header, warnings);
  checkTitle(text, header, columns.size?.place ?? -1, 'flow');
  const rows = withoutTotals(readRows(text, header, columns, 'flow'), warnings);
  if (rows.length === 0) throw refusalAtLine(header.line, 'Only totals follow the header. Add the flows.');
  for (const row of rows) checkFilled(row, required, columns);

  // Spreadsheets avoid commas in the locales where 1.234 is a thousand.
  const numbers = new NumberReader(settings.decimal, header.delimiter === ',');
  const [sizes, ...jobColumns] = (['size', ...JOB_FIELDS] as const).map(
    (field) =>
      new QuantityColumn(field, FLOW_VOCABULARY[field].kind, columns[field]?.unit, header.line, numbers),
  );
  for (const row of rows) {
    sizes.observe(row.size, row.line);
    JOB_FIELDS.forEach((field, index) => jobColumns[index].observe(row[field], row.line));
  }
  for (const column of jobColumns) column.warnOfAssumedZone(warnings);

  const coflows = new Map<string, Coflow>();
  for (const row of rows) {
    const { job, from, to, size, line } = row;
    const coflow = coflows.get(job) ?? { id: job, line, transfers: [] };
    coflows.set(job, coflow);
    if (to !== '') {
      coflow.transfers.push({ senders: from ? [from] : [], receiver: to, amount: sizes.amount(size, line) });
    }
    const values: Partial<Record<(typeof JOB_FIELDS)[number], number | string>> = coflow;
    for (const [index, field] of JOB_FIELDS.entries()) {
      if (row[field] === '') continue;
      const value = jobColumns[index].read(row[field], line);
      if ((values[field] ??= value) === value) continue;
      const cause = `Job ${quote(job)} has the ${field} ${value} here, and ${values[field]} above.`;
      throw refusalAtLine(line, `${cause} A job has one ${field}: repeat it, or leave the cell empty.`);
    }
  }
  linkStages(rows, coflows);
  return { coflows: [...coflows.values()], ...(sizes.hasUnits && { sizeUnit: 'bytes' }) };
}

/** Once all jobs are known, since a row may name one further down. */
function linkStages(rows: readonly FlowRow[], coflows: ReadonlyMap<string, Coflow>): void {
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

/** A row without a flow states a stage. Any other is more likely a slip. */
function checkFilled(row: FlowRow, required: readonly FlowField[], columns: Columns<FlowField>): void {
  const hasNoFlow = row.job !== '' && row.from === '' && row.to === '' && /^0?$/.test(row.size);
  if (hasNoFlow && (row.after !== '' || row.delay !== '')) return;
  const empty = required.find((name) => row[name] === '');
  if (!empty) return;
  const hint = columns.after
    ? ' A stage without flows has "after" or "delay", and no "from", "to" or "size".'
    : '';
  throw refusalAtLine(row.line, `The "${empty}" cell is empty. Fill it in, or remove the row.${hint}`);
}
