import { gzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import t from 'tap';
import { checkAnswer } from '../support/check-answer.js';
import { untilReady } from '../support/cluster.js';
import { busyInstance, example, longSolve, MODEL_TYPES } from '../support/instances.js';
import { ownRedis } from '../support/own-redis.js';
import { startApi, startWorker } from '../support/processes.js';
import { eventually, untilState } from '../support/service.js';
import { checkSolvesContract } from '../support/solves-contract.js';

t.test('the contract of /solves holds on Redis, also when that starts last', async (t) => {
  const redis = await ownRedis(t);
  const env = { ...redis.env, SOLVE_TTL_SECONDS: '4' };
  const [api, worker] = await Promise.all([startApi(t, env), startWorker(t, env)]);
  t.equal((await api.post('/solves', example('uniform'))).status, 503);
  await redis.start();
  await untilReady(api);
  await checkSolvesContract(t, api);

  const { id } = (await api.post('/solves', longSolve(2000))).body;
  await untilState(api, id, 'running');
  t.equal(await worker.kill('SIGTERM'), 0);
  t.ok(
    ['done', 'failed'].includes((await api.get(`/solves/${id}`)).body.state),
    'a stopping worker finishes its solve',
  );
});

t.test('the queue is bounded, and keys keep apart', async (t) => {
  const redis = await ownRedis(t);
  await redis.start();
  const api = await startApi(t, { ...redis.env, MAX_QUEUE: '1', API_KEYS: 'a,b' });
  const as = (key) => ({ headers: { authorization: `Bearer ${key}` } });
  const { id } = (await api.post('/solves', example('uniform'), as('a'))).body;
  t.match(await api.post('/solves', example('uniform'), as('a')), {
    status: 503,
    body: { code: 'overloaded' },
  });
  t.equal((await api.delete(`/solves/${id}`, as('b'))).status, 404);
  t.match(await api.delete(`/solves/${id}`, as('a')), { body: { state: 'cancelled' } });
  t.equal((await api.post('/solves', example('uniform'), as('a'))).status, 202);
});

t.test('records of format 1 open, and a pending one without a job is picked up', async (t) => {
  const redis = await ownRedis(t);
  await redis.start();
  const store = new Redis(redis.env.REDIS_URL);
  const body = JSON.stringify(example('partition'));
  const common = { version: 1, owner: '', digest: 'd', repeatKey: '' };
  await store.hset('coflow:solve:waiting', { ...common, state: 'queued', body, gzip: 0 });
  await store.hset('coflow:pending', 'waiting', body.length);
  await store.hset('coflow:solve:finished', {
    ...common,
    state: 'done',
    result: gzipSync('{"status":"optimal"}'),
  });
  await store.hset('coflow:solve:future', { ...common, version: 2, state: 'done' });
  store.disconnect();

  const [api] = await Promise.all([startApi(t, redis.env), startWorker(t, redis.env)]);
  t.same((await api.get('/solves/finished/result')).body, { status: 'optimal' });
  t.match(await api.get('/solves/future'), { status: 503, body: { code: 'newer-format' } });
  await untilState(api, 'waiting', 'done');
  t.equal((await api.get('/solves/waiting/result')).body.metrics.weightedCompletionTime, 22);
});

t.test('none of 200 accepted solves is lost with a worker, an API process and Redis', async (t) => {
  const redis = await ownRedis(t);
  let server = await redis.start();
  const [doomedApi, api, doomedWorker] = await Promise.all([
    startApi(t, redis.env),
    startApi(t, redis.env),
    startWorker(t, redis.env),
  ]);
  const accepted = new Map();
  const submit = async (through, instance) => {
    const { status, body } = await through.post('/solves', instance);
    if (status !== 202) throw new Error(`A solve was refused with ${status}.`);
    accepted.set(body.id, instance);
    return body.id;
  };
  const fillTo = async (count, apis) => {
    for (let i = accepted.size; i < count; i++) {
      await submit(apis[i % apis.length], busyInstance(MODEL_TYPES[i % MODEL_TYPES.length], i, { jobs: 4 }));
    }
  };

  // It runs until its limit, and the one worker there is must be the one that has it.
  const slow = { ...busyInstance('network', 1, { jobs: 3000, width: 30 }), options: { timeLimitMs: 6000 } };
  const interrupted = await submit(doomedApi, slow);
  await eventually(async () => (await api.get(`/solves/${interrupted}`)).body.progress);
  await doomedWorker.kill();
  t.equal((await api.get(`/solves/${interrupted}`)).body.state, 'running', 'the worker died in mid-solve');
  await Promise.all([startWorker(t, redis.env), startWorker(t, redis.env), fillTo(100, [doomedApi, api])]);

  await doomedApi.kill();
  await fillTo(149, [api]);
  await untilState(api, await submit(api, slow), 'running');
  await server.kill();
  const refused = await api.post('/solves', example('uniform'));
  t.match(refused, { status: 503, body: { code: 'store-unavailable' } });
  t.ok(refused.headers.has('retry-after'));
  t.equal((await api.get(`/solves/${interrupted}`)).status, 503);
  t.equal((await api.post('/schedule', example('uniform'))).status, 200, '/schedule needs no Redis');
  t.equal((await api.get('/health')).status, 200);

  server = await redis.start();
  const [replacement] = await Promise.all([startApi(t, redis.env), untilReady(api)]);
  await fillTo(200, [api, replacement]);
  for (const [id, instance] of accepted) {
    await untilState(replacement, id, 'done');
    checkAnswer(instance, (await api.get(`/solves/${id}/result`)).body);
  }
  t.equal(accepted.size, 200);
  t.equal(await api.metric('coflow_solves_pending'), 0);
  await server.kill();
});
