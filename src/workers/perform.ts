import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { convert } from '../formats/convert.js';
import { parseJson, serialiseJson } from '../formats/json.js';
import { CoflowError } from '../instance/errors.js';
import { withDefaults } from '../instance/options.js';
import type { Instance, Progress } from '../instance/types.js';
import { check } from '../operations/check.js';
import type { Context } from '../operations/context.js';
import { feasibility } from '../operations/feasibility.js';
import { lowerBound } from '../operations/lower-bound.js';
import { fairSharing } from '../operations/replay.js';
import { schedule } from '../operations/schedule.js';
import { verify } from '../operations/verify.js';
import {
  LAST_SLICE_MS,
  REDO_MARGIN,
  type Answered,
  type Notice,
  type Posting,
  type Reply,
} from './messages.js';
import { bodyTooLarge, problemOf, ServiceError } from './problems.js';
import { isRaised } from './stop-flag.js';

const PROGRESS_EVERY_MS = 50;
/** The pool and the worker read their clocks apart, in whole milliseconds. */
const CLOCK_SKEW_MS = 10;

type Result = Omit<Answered, 'kind' | 'answer'> & { value: object; wasCutShort?: boolean };

/** Carries out one posting, from bytes to bytes. It throws only for a bug. */
export async function perform(posting: Posting, notify: (notice: Notice) => void): Promise<Reply> {
  const { ticket, operation, slice, stop, redoMs = 0 } = posting;
  const sliceMs = slice?.ms ?? Infinity;
  const now = performance.now();
  const startedAt = now - Math.max(0, Date.now() - (posting.startedAt ?? Infinity));
  let postpone: (() => Reply) | undefined;
  try {
    const bytes = inflate(posting);
    if (operation === 'convert') {
      const { instance, report } = convert(bytes, posting.settings);
      return answer(posting, { value: instance, report });
    }
    const body = parseJson(bytes);
    const timeLimitMs = timeLimitOf(body);
    notify({ ticket, timeLimitMs });
    if (now + Math.max(sliceMs, LAST_SLICE_MS + CLOCK_SKEW_MS) < startedAt + timeLimitMs) {
      postpone = () => ({ kind: 'postponed', timeLimitMs, tookMs: performance.now() - now });
    }
    const onProgress = throttled((progress) => notify({ ticket, progress }));
    const result = await operate(operation, body, bytes, {
      startedAt,
      stopBy: postpone && now + sliceMs,
      isStopped: stop && (() => isRaised(stop) && performance.now() >= now + redoMs),
      onProgress,
    });
    const isRedone = result.wasCutShort && isWorthRedoing(posting, timeLimitMs, performance.now() - now);
    return postpone && isRedone ? postpone() : answer(posting, result);
  } catch (error) {
    if (postpone && error instanceof CoflowError && error.code === 'time-limit') return postpone();
    if (error instanceof CoflowError || error instanceof ServiceError) {
      return { kind: 'refused', problem: problemOf(error) };
    }
    throw error;
  }
}

/** With less time left than it took to get here, a new start would end late or with less. */
function isWorthRedoing(
  { slice, startedAt = Infinity }: Posting,
  timeLimitMs: number,
  tookMs: number,
): boolean {
  const starts = 1 + (slice?.rivals ?? 0);
  return !slice?.isLast && Date.now() + starts * REDO_MARGIN * tookMs < startedAt + timeLimitMs;
}

async function operate(
  operation: Exclude<Posting['operation'], 'convert'>,
  body: unknown,
  bytes: Uint8Array,
  context: Context,
): Promise<Result> {
  switch (operation) {
    case 'schedule': {
      const value = await schedule(body, context);
      return {
        value,
        flowTimeRatio: value.certificate.flowTimeRatio,
        wasCutShort: value.stats.stoppedBy === 'timeLimit',
      };
    }
    case 'lower-bound': {
      const value = await lowerBound(body, context);
      return { value, wasCutShort: value.stats.stoppedBy === 'timeLimit' };
    }
    case 'feasibility':
      return { value: feasibility(body, context) };
    case 'fair-sharing':
      return { value: await fairSharing(body, context) };
    case 'verify':
      return { value: verify(body) };
    case 'check':
      check(body);
      return { value: {}, digest: createHash('sha256').update(bytes).digest('hex') };
  }
}

function inflate({ body, maxBodyBytes }: Posting): Uint8Array {
  if (!body.isGzipped) return body.bytes;
  try {
    return gunzipSync(body.bytes, { maxOutputLength: maxBodyBytes });
  } catch (error) {
    if (error instanceof RangeError) throw bodyTooLarge(maxBodyBytes);
    throw ServiceError.of(
      400,
      'invalid-gzip',
      'The body is not gzip, or is cut off. Compress it again, or leave out Content-Encoding.',
    );
  }
}

function answer({ gzipFrom }: Posting, { value, flowTimeRatio, report, digest }: Result): Answered {
  const json = serialiseJson(value);
  const isGzipped = json.length >= gzipFrom;
  // A Buffer may be a window on a larger one, all of which would be copied to the other thread and kept.
  const bytes = new Uint8Array(isGzipped ? gzipSync(json, { level: 1 }) : json);
  return { kind: 'answered', answer: { bytes, isGzipped }, flowTimeRatio, report, digest };
}

/** The body has not been validated yet, so anything odd counts as the default. */
function timeLimitOf(body: unknown): number {
  const timeLimitMs: unknown = (body as Instance | null)?.options?.timeLimitMs;
  return typeof timeLimitMs === 'number' ? timeLimitMs : withDefaults().timeLimitMs;
}

/** Every better schedule is passed on; bounds, which rise in many small steps, only now and then. */
function throttled(listener: (progress: Progress) => void): (progress: Progress) => void {
  let last: Progress | undefined;
  return (progress) => {
    const isMinor =
      last?.weightedFlowTime === progress.weightedFlowTime &&
      progress.elapsedMs < last.elapsedMs + PROGRESS_EVERY_MS;
    if (!isMinor) listener((last = progress));
  };
}
