import t from 'tap';
import { replay } from '#dist/index.js';
import { busyInstance, endless, example, longSolve } from '../support/instances.js';
import { eventually, startService, untilState } from '../support/service.js';
import { checkSolvesContract } from '../support/solves-contract.js';

t.test('in the process', async (t) =>
  checkSolvesContract(t, await startService(t, { SOLVE_TTL_SECONDS: '4' })),
);

t.test('a full store drops only results that have been fetched', async (t) => {
  const service = await startService(t, { MAX_STORED_BYTES: '1024' });
  const { id } = (await service.post('/solves', example('uniform'))).body;
  await untilState(service, id, 'done');
  t.match(await service.post('/solves', example('uniform')), { status: 503, body: { code: 'overloaded' } });
  t.equal((await service.get(`/solves/${id}/result`)).status, 200);
  t.equal((await service.post('/solves', example('uniform'))).status, 202);
  t.equal((await service.get(`/solves/${id}`)).status, 404);
});

t.test('stopping refuses new work, and waits for what was accepted', async (t) => {
  const service = await startService(t, { WORKERS: '2' });
  const { id } = (await service.post('/solves', longSolve(600_000))).body;
  const running = service.post('/schedule', longSolve(2000));
  await eventually(async () => (await service.metric('coflow_workers_busy')) === 2);
  const stopped = service.stop();
  t.match(await service.get('/ready'), { status: 503 });
  t.match(await service.post('/schedule', example('uniform')), { status: 503, body: { code: 'stopping' } });
  t.ok([200, 422].includes((await running).status));
  t.match(await service.delete(`/solves/${id}`), { body: { state: 'cancelled' } });
  await stopped;
  await t.rejects(service.get('/health'));
});

t.test('a result that comes while stopping can still be fetched', async (t) => {
  const service = await startService(t);
  const { id } = (await service.post('/solves', busyInstance('network', 1))).body;
  const stopped = service.stop();
  await untilState(service, id, 'done');
  t.equal((await service.get(`/solves/${id}/result`)).status, 200);
  await stopped;
});

t.test('/fair-sharing is the row of a replay, within the time limit', async (t) => {
  const service = await startService(t);
  const instance = example('topology');
  t.strictSame(
    (await service.post('/fair-sharing', instance)).body,
    await replay(instance, { policies: ['fair'] }),
  );
  t.match(await service.post('/fair-sharing', { ...endless(), options: { timeLimitMs: 1e-6 } }), {
    status: 422,
    body: { code: 'time-limit' },
  });
  t.match(await service.post('/fair-sharing', example('graphic')), { body: { code: 'unsupported-field' } });
});
