import { constants } from 'node:buffer';
// To a bundler this is its ES build, since the other finds its own files at run time.
import { printParseErrorCode, visit } from '#jsonc-parser';
import { CoflowError, quote, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import { decodeText } from './text.js';

const [QUOTE, BACKSLASH, OPEN_LIST, OPEN_OBJECT, CLOSE_LIST, CLOSE_OBJECT, COLON] = Array.from(
  '"\\[{]}:',
  (mark) => mark.charCodeAt(0),
);

/** Reads JSON however it was saved. A syntax error is reported with its line. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, 'invalid-json');
  if (text.trim() === '') {
    throw new CoflowError('invalid-json', 'The input is empty. Send an instance as JSON.');
  }
  const keys = measureShape(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw locateFault(text);
  }
  // Of a repeated key, JSON.parse keeps the last value without a word.
  if (countKeys(value) < keys) throw locateFault(text);
  return value;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (Array.isArray(value)) return value.reduce((count: number, item) => count + countKeys(item), 0);
  let count = 0;
  for (const key in value) count += 1 + countKeys((value as Record<string, unknown>)[key]);
  return count;
}

/** JSON.parse cannot be stopped, and can take forty times the text's size, so the text is sized up first. Returns its number of keys. */
function measureShape(text: string): number {
  let [depth, deepest, containers, keys] = [0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) {
        if (text.charCodeAt(at) === BACKSLASH) at++;
      }
    } else if (mark === OPEN_LIST || mark === OPEN_OBJECT) {
      containers++;
      deepest = Math.max(deepest, ++depth);
    } else if (mark === CLOSE_LIST || mark === CLOSE_OBJECT) depth--;
    else if (mark === COLON) keys++;
  }
  enforceLimit(
    deepest,
    LIMITS.nesting,
    'levels of nesting',
    '',
    'No request needs more than ten: check the brackets.',
  );
  enforceLimit(containers, LIMITS.containers, 'objects and lists', '', 'Send the jobs in batches.');
  return keys;
}

/** V8 does not always say where the error is, so a slower parser reads up to it. */
function locateFault(text: string): CoflowError {
  const keysSeen: Set<string>[] = [];
  try {
    visit(
      text,
      {
        onObjectBegin: () => void keysSeen.push(new Set()),
        onObjectEnd: () => void keysSeen.pop(),
        onObjectProperty(key, _offset, _length, line) {
          const seen = keysSeen[keysSeen.length - 1];
          if (seen.has(key)) {
            throw refusalAtLine(
              line + 1,
              `The field ${quote(key)} appears twice in one object. Remove one.`,
              'invalid-json',
            );
          }
          seen.add(key);
        },
        onError(code, offset, length, line, column) {
          const words = printParseErrorCode(code)
            .replace(/(?<=.)(?=[A-Z])/g, ' ')
            .toLowerCase();
          const isAtEnd = offset + length >= text.trimEnd().length && length !== 1;
          const later = isAtEnd ? 'The input may be cut off.' : 'Correct the syntax there.';
          const fix = /^\s*\w/.test(text)
            ? 'If this is a trace or a CSV file of flows, convert it first.'
            : later;
          throw refusalAtLine(
            line + 1,
            `Not valid JSON at column ${column + 1}: ${words}. ${fix}`,
            'invalid-json',
          );
        },
      },
      { disallowComments: true },
    );
  } catch (error) {
    if (error instanceof CoflowError) return error;
    throw error;
  }
  return new CoflowError(
    'invalid-json',
    'Not valid JSON. Look for a character that is not plain white space.',
  );
}

/** JSON as bytes. A list of jobs is written job by job, so that no one string has to hold a large answer. */
export function serialiseJson(value: object): Buffer {
  if (!('jobs' in value) || !Array.isArray(value.jobs)) return Buffer.from(JSON.stringify(value));
  // No string can hold this text unescaped, so it is the list's own place.
  const [head, tail] = JSON.stringify({ ...value, jobs: [] }).split('"jobs":[]');
  const parts: Buffer[] = [];
  let pending = `${head}"jobs":[`;
  let bytes = 0;
  const enforceSize = (size: number): void =>
    enforceLimit(
      size,
      LIMITS.answerBytes,
      'bytes of answer',
      '/options/detail',
      'Set detail to "jobs", or use shorter names.',
    );
  for (const [index, job] of value.jobs.entries()) {
    try {
      pending += (index > 0 ? ',' : '') + JSON.stringify(job);
    } catch (error) {
      if (error instanceof RangeError) enforceSize(constants.MAX_STRING_LENGTH);
      throw error;
    }
    if (pending.length < 2 ** 20) continue;
    parts.push(Buffer.from(pending));
    enforceSize((bytes += parts[parts.length - 1].length));
    pending = '';
  }
  return Buffer.concat([...parts, Buffer.from(`${pending}]${tail}`)]);
}
