import { checkAnswer } from './check-answer.js';
import { endless, example, longSolve } from './instances.js';
import { eventually, untilState } from './service.js';

/** What /solves promises wherever the solves live. The service must keep ended solves for a few seconds. */
export async function checkSolvesContract(t, service) {
  const instance = example('network');

  await t.test('a solve gives what /schedule gives, and can be forgotten', async (t) => {
    const { status, headers, body } = await service.post('/solves', instance);
    t.same([status, headers.get('location')], [202, `/solves/${body.id}`]);
    t.match(body.id, /^[\da-f]{32}$/);
    const { jobs } = (await service.post('/schedule', instance)).body;
    t.ok((await untilState(service, body.id, 'done')).progress.weightedFlowTime > 0);
    for (const encoding of ['gzip', 'identity']) {
      t.strictSame(
        (await service.get(`/solves/${body.id}/result`, { headers: { 'accept-encoding': encoding } })).body
          .jobs,
        jobs,
      );
    }
    t.match(await service.delete(`/solves/${body.id}`), { status: 200, body: { state: 'done' } });
    t.match(await service.get(`/solves/${body.id}`), { status: 404, body: { code: 'unknown-solve' } });
  });

  await t.test('a fault in the request is refused at once, and a later one is kept', async (t) => {
    t.match(await service.post('/solves', { ...instance, extra: 1 }), { status: 400 });
    t.match(await service.post('/solves', { ...example('switch'), options: { algorithm: 'lp-rounding' } }), {
      status: 422,
    });
    const { id } = (await service.post('/solves', longSolve(1e-6))).body;
    t.match(await untilState(service, id, 'failed'), { error: { code: 'time-limit' } });
    t.match(await service.get(`/solves/${id}/result`), { status: 422, body: { code: 'time-limit' } });
  });

  await t.test('cancelling frees the worker', async (t) => {
    const { id } = (await service.post('/solves', longSolve(600_000))).body;
    await untilState(service, id, 'running');
    t.match(await service.get(`/solves/${id}/result`), { status: 409, body: { code: 'solve-unfinished' } });
    t.match(await service.delete(`/solves/${id}`), { body: { state: 'cancelled' } });
    t.match(await service.get(`/solves/${id}/result`), { status: 409, body: { code: 'solve-cancelled' } });
    t.ok(
      await untilState(
        service,
        (await service.post('/solves', JSON.stringify(instance).padEnd(5_000_000))).body.id,
        'done',
      ),
    );
  });

  await t.test('stopping keeps the best schedule so far, or makes the first', async (t) => {
    const start = async (request) => (await service.post('/solves', request)).body.id;
    const stopped = async (id) => {
      t.equal((await service.post(`/solves/${id}/stop`)).status, 200);
      await untilState(service, id, 'done');
      return (await service.get(`/solves/${id}/result`)).body;
    };
    const running = await start(endless());
    const { progress } = await eventually(async () => {
      const { body } = await service.get(`/solves/${running}`);
      return body.progress && body;
    });
    // Too large to be let past the one that is running.
    const queued = await start(JSON.stringify(endless()).padEnd(5_000_000));
    await service.post(`/solves/${queued}/stop`);
    const kept = await stopped(running);
    t.ok(kept.metrics.weightedFlowTime <= progress.weightedFlowTime);
    for (const answer of [kept, await stopped(queued)]) {
      t.equal(answer.stats.stoppedBy, 'request');
      checkAnswer(endless(), answer);
    }
    t.match(await service.post(`/solves/${'0'.repeat(32)}/stop`), { status: 404 });

    const rounding = await stopped(await start(longSolve(600_000)));
    t.match(rounding, { algorithm: /^(priority|lp-rounding)$/, stats: { stoppedBy: 'request' } });
  });

  await t.test('an Idempotency-Key names one solve, until that expires', async (t) => {
    const keyed = { headers: { 'idempotency-key': 'once' } };
    const ids = (await Promise.all([1, 2, 3].map(() => service.post('/solves', instance, keyed)))).map(
      ({ body }) => body.id,
    );
    t.equal(new Set(ids).size, 1);
    t.match(await service.post('/solves', example('uniform'), keyed), {
      status: 422,
      body: { code: 'idempotency-key-reused' },
    });
    await eventually(async () => (await service.get(`/solves/${ids[0]}`)).status === 404);
    t.equal((await service.post('/solves', example('uniform'), keyed)).status, 202);
  });
}
