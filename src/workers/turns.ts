import { LAST_SLICE_MS, REDO_MARGIN } from './messages.js';
import { isRaised } from './stop-flag.js';
import type { Postponement, Turn, Waiter } from './waiter.js';

/** Whose turn it is on a spare thread, when all solvers have been stuck for `stuckMs` at the epoch time `now`. */
export type TurnRule = (waiters: Waiter[], stuckMs: number, now: number) => Turn | undefined;

const FIRST_PATIENCE_MS = 300;
const LONGEST_SLICE_MS = 3000;

/**
 * A small errand gets as much time as the solvers have had, so only a shorter one gets past them. If that is too
 * little, it gets a slice three times as long when it can, and the last of its time limit if that is running.
 */
export const turnOfSmall: TurnRule = (waiters, stuckMs, now) => {
  const waiter = waiters.find(({ postponed }) => {
    if (!postponed) return stuckMs >= FIRST_PATIENCE_MS;
    const { sliceMs, endsAt } = postponed;
    return (sliceMs < LONGEST_SLICE_MS && stuckMs >= 3 * sliceMs) || now >= endsAt - LAST_SLICE_MS;
  });
  return turnOfStopped(waiters) ?? (waiter && { waiter, slice: { ms: Math.min(stuckMs, LONGEST_SLICE_MS) } });
};

/**
 * Each start of a large errand is dear, so it gets two: one that finds out its time limit and what a start costs,
 * and a last one, early enough for all that are waiting to end in time. One whose limit has not begun can wait.
 */
export const turnOfLarge: TurnRule = (waiters, stuckMs, now) => {
  const known = waiters
    .flatMap((waiter) => (waiter.postponed ? [{ waiter, ...waiter.postponed }] : []))
    .sort((a, b) => a.endsAt - b.endsAt);
  let [freeAt, slackMs] = [now, Infinity];
  for (const postponed of known) {
    freeAt += lastSliceMsOf(postponed);
    slackMs = Math.min(slackMs, postponed.endsAt - freeAt);
  }
  if (slackMs <= 0) return { waiter: known[0].waiter, slice: { ms: lastSliceMsOf(known[0]), isLast: true } };
  const unread = waiters.filter(({ postponed, errand }) => !postponed && errand.startedAt !== undefined);
  if (unread.length === 0 || stuckMs < FIRST_PATIENCE_MS) return turnOfStopped(waiters);
  const ms = Math.min(slackMs, LONGEST_SLICE_MS / unread.length);
  return { waiter: unread[0], slice: { ms, rivals: known.length + unread.length - 1 } };
};

const lastSliceMsOf = ({ tookMs }: Postponement): number => Math.max(LAST_SLICE_MS, REDO_MARGIN * tookMs);

function turnOfStopped(waiters: Waiter[]): Turn | undefined {
  const waiter = waiters.find(({ errand }) => isRaised(errand.stop));
  return waiter && { waiter };
}
