import { CoflowError, refusalAtLine } from '../instance/errors.js';
import type { Reader, Source } from './coflows.js';
import { csvReader, looksLikeTable } from './csv/flows.js';
import { linesOf } from './text.js';
import { coflowLibReader } from './traces/coflowlib.js';
import { lineTraceReaders } from './traces/line-traces.js';

/** The first that recognises a file reads it. */
const READERS: readonly Reader[] = [csvReader, coflowLibReader, ...lineTraceReaders];

export function chooseReader(source: Source): Reader {
  const [first] = linesOf(source.text);
  if (!first) {
    throw new CoflowError('invalid-file', 'The file is empty. Send a trace or a CSV file of flows.');
  }
  const { format = 'auto' } = source.settings;
  const reader = READERS.find((each) =>
    format === 'auto' ? each.recognises(source) : each.format === format,
  );
  if (reader) return reader;
  if (/^\s*\{/.test(first.text)) {
    throw refusalAtLine(first.line, 'This is JSON, and needs no converting. Schedule it as it is.');
  }
  // Its refusal names the columns that it found.
  if (looksLikeTable(source)) return csvReader;
  const known = READERS.map(({ format, shape }) => `${format} (${shape})`).join('; ');
  const fix = 'If the file is one of these, set `format` to learn where it goes wrong.';
  throw refusalAtLine(first.line, `The format is unknown. The known formats are ${known}. ${fix}`);
}
