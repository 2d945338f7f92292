import { describeProgress } from '../formats/wording.js';
import type { Progress } from '../instance/types.js';
import { call } from '../workers/calls/call.js';
import type { AnswerOf } from '../workers/calls/calls.js';

const REDRAW_MS = 100;

/** Shows a clock and the latest news on one line while `work` runs, if standard error is a terminal. */
export async function withProgress<Answer>(
  label: string,
  work: (tell?: (news: string) => void) => Promise<Answer>,
): Promise<Answer> {
  if (!process.stderr.isTTY) return work();
  const show = (text: string): void =>
    void process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  const startedAt = performance.now();
  let news = '';
  const redraw = (): void => show(`${label} ${((performance.now() - startedAt) / 1000).toFixed(1)} s${news}`);
  const clock = setInterval(redraw, REDRAW_MS);
  redraw();
  try {
    return await work((latest) => (news = `: ${latest}`));
  } finally {
    clearInterval(clock);
    show('');
  }
}

/** Runs a search on another thread, so that the first Ctrl-C can end it with the best so far. A second one ends the program. */
export async function searchUntilInterrupted<Name extends 'schedule' | 'lowerBound' | 'compare'>(
  label: string,
  name: Name,
  instance: unknown,
): Promise<AnswerOf<Name>> {
  const interruption = new AbortController();
  const interrupt = (): void => {
    console.error('\nStopping with the best so far. Press Ctrl-C again to quit without it.');
    interruption.abort();
  };
  process.once('SIGINT', interrupt);
  try {
    return await withProgress(label, (tell) => {
      const onProgress = tell && ((progress: unknown) => tell(describeProgress(progress as Progress)));
      return call(name, instance, { signal: interruption.signal, offThread: true, onProgress });
    });
  } finally {
    process.off('SIGINT', interrupt);
  }
}
