import t from 'tap';
import { busyInstance, example, longSolve } from '../support/instances.js';
import { eventually, startService, untilState } from '../support/service.js';

const workerFile = new URL('../support/faulty-thread.js', import.meta.url);
const small = example('partition');
/** Too large for the express thread. */
const heavy = JSON.stringify(small).padEnd(5_000_000);
const hold = async (service) => {
  const { id } = (await service.post('/solves', longSolve(600_000))).body;
  await untilState(service, id, 'running');
  return () => service.delete(`/solves/${id}`);
};

t.test('a worker that fails is replaced, and only its own request fails', async (t) => {
  const limits = { WORKERS: '2', OVERRUN_GRACE_MS: '4000', WORKER_HEAP_MB: '256', MAX_BODY_BYTES: '6000000' };
  const service = await startService(t, limits, { workerFile });
  const { id } = (await service.post('/solves', longSolve(600_000))).body;
  for (const [fault, status, code] of [
    ['crash', 500, 'internal-error'],
    ['throw', 500, 'internal-error'],
    ['hoard', 413, 'out-of-memory'],
    ['hang', 500, 'worker-overrun'],
  ]) {
    t.match(await service.post('/schedule', fault), { status, body: { code } }, fault);
    t.equal((await service.post('/schedule', heavy)).status, 200);
  }
  t.equal((await service.get(`/solves/${id}`)).body.state, 'running');
  t.equal(await service.metric('coflow_worker_restarts_total'), 3);
  t.match(service.log.join(''), /"level":50.*"reqId".*a bug/, 'a bug is logged');
});

t.test('a caller that hangs up frees its worker', async (t) => {
  const service = await startService(t);
  const leaving = new AbortController();
  const abandoned = t.rejects(service.post('/schedule', longSolve(600_000), { signal: leaving.signal }));
  await eventually(async () => (await service.metric('coflow_workers_busy')) === 1);
  leaving.abort();
  await abandoned;
  t.equal((await service.post('/schedule', heavy)).status, 200);
  t.equal(await service.metric('coflow_queue_bytes'), 0);
});

t.test('a small request passes a long solve, and gets the answer that it would have had', async (t) => {
  const service = await startService(t);
  const instance = busyInstance('laminar', 1, { jobs: 6 });
  const alone = await service.post('/schedule', { ...instance, options: { timeLimitMs: 60_000 } });
  await hold(service);
  for (const size of [0, 1_000_000]) {
    const body = JSON.stringify({ ...instance, options: { timeLimitMs: 60_000 } }).padEnd(size);
    t.strictSame((await service.post('/schedule', body)).body.jobs, alone.body.jobs);
  }
});

t.test('a small request that proves long gives up the express thread, and is still answered', async (t) => {
  const service = await startService(t);
  await hold(service);
  const second = (await service.post('/solves', longSolve(600_000))).body;
  await untilState(service, second.id, 'running');
  await untilState(service, second.id, 'queued');
  t.equal((await service.post('/schedule', small)).status, 200);
  t.ok([200, 422].includes((await service.post('/schedule', longSolve(3000))).status));
});

for (const [bound, limits] of [
  ['count', { MAX_QUEUE: '2' }],
  ['bytes', { MAX_BODY_BYTES: '6000000', MAX_QUEUE_BYTES: '12000000' }],
]) {
  t.test(`the queue is bounded in ${bound}`, async (t) => {
    const service = await startService(t, limits);
    const release = await hold(service);
    const waiting = [service.post('/schedule', heavy), service.post('/schedule', heavy)];
    await eventually(async () => (await service.metric('coflow_queue_depth')) === 2);
    const refused = await service.post('/schedule', heavy);
    t.match(refused, { status: 503, body: { code: 'overloaded' } });
    t.ok(Number(refused.headers.get('retry-after')) > 0);
    t.equal((await service.post('/schedule', small)).status, 200, 'small requests have room still');
    await release();
    t.match(await Promise.all(waiting), [{ status: 200 }, { status: 200 }]);
  });
}
