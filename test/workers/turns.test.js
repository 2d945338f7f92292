import t from 'tap';
import { perform } from '#dist/workers/perform.js';
import { turnOfLarge } from '#dist/workers/turns.js';
import { endless } from '../support/instances.js';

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
  t.same(turnOfLarge([unread(), unread(), unread()], STUCK_MS, 0).slice, { ms: 1000, rivals: 2 });
  t.same(turnOfLarge([read(4000, 6500), unread()], STUCK_MS, 0).slice, { ms: 500, rivals: 1 });
  t.equal(turnOfLarge([unread()], 100, 0), undefined, 'a solver may be about to end');
});

t.test('a schedule is thrown away only if there is time to make it again', async (t) => {
  const body = { bytes: Buffer.from(JSON.stringify(endless())) };
  const outcomeOf = async (slice) =>
    (await perform({ operation: 'schedule', body, startedAt: Date.now(), slice }, () => {})).kind;
  t.equal(await outcomeOf({ ms: 1 }), 'postponed');
  t.equal(await outcomeOf({ ms: 1, isLast: true }), 'answered');
  t.equal(await outcomeOf({ ms: 1, rivals: 1e6 }), 'answered');
});
