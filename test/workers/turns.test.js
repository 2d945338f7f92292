import t from 'tap';
import { turnOfLarge } from '#dist/workers/turns.js';

const STUCK_MS = 60_000;
const unread = () => ({ errand: { startedAt: 0 } });
const read = (tookMs, endsAt) => ({ ...unread(), postponed: { sliceMs: 3000, tookMs, endsAt } });

t.test('a large errand starts again early enough for its first schedule', async (t) => {
  const waiter = read(8000, 60_000);
  t.equal(turnOfLarge([waiter], STUCK_MS, 47_000), undefined);
  t.same(turnOfLarge([waiter], STUCK_MS, 48_000), { waiter, slice: { ms: 12_000, isLast: true } });
});

t.test('errands whose limits end together start early enough for all, the most urgent first', async (t) => {
  const waiters = [read(4000, 60_000), read(4000, 59_000), read(4000, 60_000)];
  t.equal(turnOfLarge(waiters, STUCK_MS, 41_000), undefined);
  t.equal(turnOfLarge(waiters, STUCK_MS, 42_000).waiter, waiters[1]);
});

t.test('newcomers share their first slice, and take no time that another needs', async (t) => {
  t.same(turnOfLarge([unread(), unread(), unread()], STUCK_MS, 0).slice, { ms: 1000 });
  t.same(turnOfLarge([read(4000, 6500), unread()], STUCK_MS, 0).slice, { ms: 500 });
  t.equal(turnOfLarge([unread()], 100, 0), undefined, 'a solver may be about to end');
});
