import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { convert } from '../formats/convert.js';
import { parseJson } from '../formats/json.js';
import { isGzip, startsLikeJson } from '../formats/text.js';
import { describeConversion, describeConversionWarnings } from '../formats/wording.js';
import type { Instance } from '../instance/types.js';
import { withoutKnownNulls } from '../instance/validate.js';
import { UsageError } from './exit.js';
import { givenFor, type Flags } from './flags.js';
import { printable } from './output.js';

/** The most that Node.js can hold as one text. */
const MOST_BYTES = 500 * 2 ** 20;

/** A file, or standard input for "-". Gzip is undone. */
export async function readBytes(path = '-'): Promise<Uint8Array> {
  if (path === '-' && process.stdin.isTTY) throw new UsageError('No input. Name a file, or pipe one in.');
  try {
    const bytes = path === '-' ? await buffer(process.stdin) : await readFile(path);
    if (bytes.length > MOST_BYTES) throw new Error('it is larger than 500 MiB');
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MOST_BYTES }) : bytes;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'there is no such file. Check the path' : message;
    throw new UsageError(`Cannot read ${path === '-' ? 'standard input' : path}: ${cause}.`);
  }
}

/** A request from JSON, a trace or a CSV file, with the options on the command line laid over its own. Not yet validated. */
export async function readRequest(path: string | undefined, flags: Flags): Promise<Instance> {
  const bytes = await readBytes(path);
  const settings = givenFor('ConvertSettings', flags);
  const isJson = startsLikeJson(bytes) && (flags.format ?? 'auto') === 'auto';
  if (isJson && Object.keys(settings).some((name) => name !== 'format')) {
    throw new UsageError(
      'The input is JSON, and the flags for converting apply only to traces and CSV files. Remove them.',
    );
  }
  const request = (
    isJson ? withoutKnownNulls(parseJson(bytes)) : await convertAndTell(bytes, settings)
  ) as Instance;
  const options = givenFor('Options', flags);
  return Object.keys(options).length > 0
    ? { ...request, options: { ...request.options, ...options } }
    : request;
}

export async function convertAndTell(bytes: Uint8Array, settings: Flags): Promise<Instance> {
  const fabric = typeof settings.fabric === 'string' ? await readBytes(settings.fabric) : undefined;
  const { instance, report } = convert(bytes, { ...settings, fabric });
  console.error(describeConversion(report));
  for (const warning of describeConversionWarnings(report)) console.error(printable(warning));
  return instance;
}
