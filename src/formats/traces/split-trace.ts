import { enforceLimit, LIMITS } from '../../instance/limits.js';
import type { Source } from '../coflows.js';
import { linesOf, MOST_TITLE_LINES } from '../text.js';
import { WHOLE, type TraceLine } from './cursor.js';
import { LAYOUTS, type Layout } from './layouts.js';

export interface Trace {
  /** The line `ports coflows`, which a trace may lack. */
  readonly header?: { line: number; ports: number; coflows: number };
  /** Titles, and comments that look like a coflow. */
  readonly skippedLines: number[];
  readonly rows: TraceLine[];
  /** The layout that the rows seem to have, and any other that fits all of them too. */
  readonly layouts: Layout[];
  readonly endsAbruptly: boolean;
}

const traces = new WeakMap<Source, Trace>();

/** The text in lines and fields. Several readers ask, and it is split once. */
export function traceOf(source: Source): Trace {
  const trace = traces.get(source) ?? splitTrace(source.text);
  traces.set(source, trace);
  return trace;
}

function splitTrace(text: string): Trace {
  let header: Trace['header'];
  let titles = 0;
  let separator = /[\s;]+/;
  const [skippedLines, rows]: [number[], TraceLine[]] = [[], []];
  for (const { line, text: content } of linesOf(text)) {
    if (content.trimStart().startsWith('#')) {
      // A spreadsheet's error, such as #REF!, may stand for an id.
      if (/^\s*#\S+\s+\d[\d.]*\s+\d/.test(content)) skippedLines.push(line);
      continue;
    }
    const isAtTop = !header && rows.length === 0;
    // A spreadsheet may have saved it with commas, which then cannot be decimal marks.
    if (isAtTop && /^\s*\d+,\s*\d+(?:[,\s]*$|[\d.]*,\s*\d+,)/.test(content)) separator = /[\s,]+/;
    const fields = (content.startsWith('"') && content.endsWith('"') ? content.replaceAll('"', '') : content)
      .replace(/\s?:\s?/g, ':')
      .split(separator)
      .filter((field) => field !== '');
    if (fields.length === 0) continue;
    if (isAtTop && fields.length === 2 && fields.every((field) => WHOLE.test(field))) {
      header = { line, ports: Number(fields[0]), coflows: Number(fields[1]) };
    } else if (!isAtTop || looksLikeRow(fields)) {
      enforceLimit(rows.push({ line, fields }), LIMITS.jobs, 'coflows', '', 'Split the trace.');
    } else if (++titles > MOST_TITLE_LINES) break;
    else skippedLines.push(line);
  }
  const layouts = detectLayouts(rows, header !== undefined);
  return { header, skippedLines, rows, layouts, endsAbruptly: /\S/.test(text.slice(-1)) };
}

const looksLikeRow = (fields: string[]): boolean =>
  fields.slice(0, 3).every((field) => WHOLE.test(field)) ||
  (/^[\d.,]+$/.test(fields[1] ?? '') && LAYOUTS.some((layout) => layout.fits(fields)));

function detectLayouts(rows: readonly TraceLine[], hasHeader: boolean): Layout[] {
  const hasPairs = rows.some(({ fields }) => fields.some((field) => field.includes(':')));
  const [best, ...others] = LAYOUTS.filter((layout) => layout.hasPairs === hasPairs)
    .map((layout) => ({ layout, fitting: rows.filter(({ fields }) => layout.fits(fields)).length }))
    .sort((a, b) => b.fitting - a.fitting);
  // Any table of numbers has a row or two that fit by chance, so more has to speak for a trace.
  const isMostly = 2 * best.fitting >= rows.length;
  const hasFlows = rows.some(({ fields }) => hasPairs || fields.length > 5);
  if (!(hasHeader ? hasPairs || isMostly : isMostly && hasFlows)) return [];
  return [best, ...others.filter(({ fitting }) => fitting === rows.length)].map(({ layout }) => layout);
}
