import type { Fault } from './types.js';

/** Every reason to refuse an input, with the HTTP status that says it. The codes are part of the API. */
const STATUS_OF = {
  'invalid-json': 400,
  'invalid-request': 400,
  'invalid-file': 400,
  'limit-exceeded': 413,
  'duplicate-id': 422,
  'unknown-name': 422,
  'invalid-model': 422,
  'cyclic-stages': 422,
  'unsupported-field': 422,
  'task-cannot-run': 422,
  'out-of-range': 422,
  'needs-matroid': 422,
  'lp-too-large': 422,
  'lp-failed': 422,
  'time-limit': 422,
} as const;

export type ErrorCode = keyof typeof STATUS_OF;

/** A refusal that the caller can mend. Any other error is a bug. */
export class CoflowError extends Error {
  override readonly name = 'CoflowError';
  readonly status: number;

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly errors: Fault[] = [],
  ) {
    super(message);
    this.status = STATUS_OF[code];
  }
}

/** A refusal with one cause, at `pointer` in the request. */
export function refusal(code: ErrorCode, pointer: string, message: string): CoflowError {
  return new CoflowError(code, message, [{ pointer, message }]);
}

/** A refusal of a file, or of a body that is not JSON, with one cause on one line. */
export function refusalAtLine(line: number, cause: string, code: ErrorCode = 'invalid-file'): CoflowError {
  const message = `Line ${line}: ${cause}`;
  return new CoflowError(code, message, [{ pointer: '', line, message }]);
}

/** A caller's text inside a message: quoted, escaped and short. */
export function quote(text: string | number): string {
  return JSON.stringify(typeof text === 'string' && text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
