import { quote, refusalAtLine } from '../../instance/errors.js';
import type { Coflow, Reader, Reading, Source } from '../coflows.js';
import { NumberReader } from '../numbers.js';
import { Cursor, UniqueIds } from './cursor.js';
import { LAYOUTS, type Layout } from './layouts.js';
import { traceOf, type Trace } from './split-trace.js';

/** The `reducer:megabytes` in a field. A hash-trace has several in one. */
function pairsIn(field: string): string[] {
  if (!field.includes(':')) return [];
  return /[,"]/.test(field) ? (field.match(/(?<!\d)\d+:[^:]*?(?=,\d+:|,?"?$)/g) ?? []) : [field];
}

/** The formats with one coflow on a line. */
export const lineTraceReaders: readonly Reader[] = LAYOUTS.map((layout) => ({
  format: layout.format,
  shape: layout.shape,
  toolsPortSpeed: layout.toolsPortSpeed,
  recognises: (source) => traceOf(source).layouts[0] === layout,
  read: (source) => readTrace(source, layout),
}));

function readTrace(source: Source, layout: Layout): Reading {
  const trace = traceOf(source);
  const { rows, header } = trace;
  if (!header && rows.length === 0) {
    throw refusalAtLine(1, `No line is a coflow of ${layout.format} (${layout.shape}). Check the format.`);
  }
  const numbers = new NumberReader(source.settings.decimal, true);
  for (const { fields, line } of rows) {
    for (const field of fields.slice(1)) {
      // A list of ports, such as 0,1, says nothing of the decimal mark.
      if (layout.format === 'hash-trace' && field !== fields[1] && !field.includes(':')) continue;
      const amounts = field.includes(':') ? pairsIn(field) : [field];
      for (const amount of amounts) numbers.observe(amount.slice(amount.indexOf(':') + 1), line);
    }
  }
  const ids = new UniqueIds();
  const coflows = rows.map((row): Coflow => {
    const cursor = new Cursor(row, header?.ports ?? Infinity, numbers);
    const id = ids.add(cursor.take('id'), row.line);
    const weight = layout.isWeighted ? cursor.amount('weight') : undefined;
    const release = cursor.amount('arrival time');
    const transfers = layout.readTransfers(cursor);
    cursor.finish();
    return { id, line: row.line, weight, release, transfers };
  });
  checkCount(trace);
  if (layout.hasPairs) checkLastSize(trace);
  warnOfDoubts(source, trace, layout, coflows);
  return { coflows, sizeUnit: 'megabytes', timeUnit: 'ms' };
}

function checkCount({ header, rows }: Trace): void {
  if (!header || rows.length === header.coflows) return;
  const fix =
    rows.length < header.coflows ? 'The file is cut off, or the count is wrong.' : 'Correct the count.';
  throw refusalAtLine(
    (rows.at(header.coflows) ?? rows.at(-1))?.line ?? header.line,
    `Line ${header.line} announces ${header.coflows} coflows, and there are ${rows.length}. ${fix}`,
  );
}

/** A cut inside the very last number leaves all counts right, but shows where every other size has decimals. */
function checkLastSize({ rows, endsAbruptly }: Trace): void {
  const sizes = rows.flatMap(({ fields }) => fields.flatMap(pairsIn));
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

function warnOfDoubts({ settings, warnings }: Source, trace: Trace, layout: Layout, coflows: Coflow[]): void {
  // Without a count of coflows, nothing else would tell of one that is too damaged to be known.
  for (const line of trace.header ? [] : trace.skippedLines) {
    warnings.add(
      'skipped-row',
      `Line ${line}: This was skipped as a title or a comment. If it is a coflow, correct it.`,
    );
  }
  if ((settings.format ?? 'auto') !== 'auto') return;
  const other = trace.layouts.at(1);
  if (other) {
    const cause = `Every line fits both ${layout.format} and ${other.format}, and was read as the first.`;
    warnings.add('assumed-format', `${cause} Set \`format\` to the one that you mean.`);
  }
  const isAscending = (field: 'weight' | 'release'): boolean =>
    coflows.every((coflow, at) => at === 0 || Number(coflows[at - 1][field]) <= Number(coflow[field]));
  if (
    layout.isWeighted &&
    isAscending('weight') &&
    coflows[0].weight !== coflows.at(-1)?.weight &&
    !isAscending('release')
  ) {
    const cause =
      'The second field was read as the weight and the third as the arrival, but only the second ascends.';
    warnings.add('assumed-format', `${cause} If it is the arrival, swap them.`);
  }
}
