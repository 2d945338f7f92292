import { constants } from 'node:buffer';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { CoflowError, refusalAtLine } from '../instance/errors.js';
import { enforceLimit, LIMITS } from '../instance/limits.js';
import { decodeText } from './text.js';

const [QUOTE, BACKSLASH, OPEN_LIST, OPEN_OBJECT, CLOSE_LIST, CLOSE_OBJECT] = Array.from('"\\[{]}', (mark) =>
  mark.charCodeAt(0),
);

/** Reads JSON however it was saved. A syntax error is reported with its line. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, 'invalid-json');
  if (text.trim() === '')
    throw new CoflowError('invalid-json', 'The input is empty. Send an instance as JSON.');
  enforceShapeLimits(text);
  try {
    return JSON.parse(text);
  } catch {
    throw locateSyntaxError(text);
  }
}

/** JSON.parse cannot be stopped, and can take forty times the text's size, so the text is sized up first. */
function enforceShapeLimits(text: string): void {
  let [depth, deepest, containers] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++)
        if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (mark === OPEN_LIST || mark === OPEN_OBJECT) {
      containers++;
      deepest = Math.max(deepest, ++depth);
    } else if (mark === CLOSE_LIST || mark === CLOSE_OBJECT) depth--;
  }
  enforceLimit(
    deepest,
    LIMITS.nesting,
    'levels of nesting',
    '',
    'No request needs more than ten: check the brackets.',
  );
  enforceLimit(containers, LIMITS.containers, 'objects and lists', '', 'Send the jobs in batches.');
}

/** V8 does not always say where the error is, so a slower parser reads up to it. */
function locateSyntaxError(text: string): CoflowError {
  try {
    visit(
      text,
      {
        onError(code, offset, length, line, column) {
          const words = printParseErrorCode(code)
            .replace(/(?<=.)(?=[A-Z])/g, ' ')
            .toLowerCase();
          const fix =
            offset + length >= text.trimEnd().length && length !== 1
              ? 'The input may be cut off.'
              : 'Correct the syntax there.';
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
