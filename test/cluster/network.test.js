import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import t from 'tap';
import { checkCalm, solveThrough, startBoth, untilReady, untilUnready } from '../support/cluster.js';
import { endless, example } from '../support/instances.js';
import { envFor, startRedis } from '../support/own-redis.js';
import { startApi } from '../support/processes.js';
import { eventually, untilState } from '../support/service.js';
import { startProxy } from '../support/tcp-proxy.js';

async function startBehindProxy(t, redis) {
  const proxy = await startProxy(t, redis.port);
  const both = await startBoth(t, envFor(`redis://127.0.0.1:${proxy.port}`));
  await untilReady(...both);
  return [proxy, ...both];
}

t.test('a failover is followed, with the solve that was running', async (t) => {
  const [old, next] = await Promise.all([startRedis(t, '--repl-diskless-sync-delay', '0'), startRedis(t)]);
  await next.admin.replicaof('127.0.0.1', old.port);
  const [proxy, api, worker] = await startBehindProxy(t, old);
  const { id } = (await api.post('/solves', endless())).body;
  await eventually(() => next.admin.hget(`coflow:solve:${id}`, 'progress'));

  await next.admin.replicaof('NO', 'ONE');
  await old.admin.replicaof('127.0.0.1', next.port);
  await untilUnready(/read-only replica/, api, worker);
  t.match(await api.post('/solves', example('uniform')), { status: 503, body: { detail: /read-only/ } });
  await checkCalm(t, old, [api, worker]);

  proxy.target = next.port;
  await untilReady(api, worker);
  await api.post(`/solves/${id}/stop`);
  await untilState(api, id, 'done');
  t.equal(await next.admin.hget(`coflow:solve:${await solveThrough(api)}`, 'state'), 'done');
});

t.test('a silent connection is replaced', async (t) => {
  const redis = await startRedis(t);
  const [proxy, api, worker] = await startBehindProxy(t, redis);
  proxy.isSilent = true;
  proxy.silence();
  await untilUnready(/does not answer/, api, worker);
  t.match(await api.post('/solves', example('uniform')), { status: 503, body: { detail: /not answer/ } });
  proxy.isSilent = false;
  await untilReady(api, worker);
  await solveThrough(api);

  proxy.isSilent = true;
  proxy.silence();
  t.equal(await worker.kill('SIGTERM'), 0, 'an idle worker does not wait for a silent Redis');
});

t.test('a submit whose reply is lost is withdrawn, unless its key can find it', async (t) => {
  const redis = await startRedis(t);
  const proxy = await startProxy(t, redis.port);
  const api = await startApi(t, envFor(`redis://127.0.0.1:${proxy.port}`));
  const body = `${JSON.stringify(example('uniform'))}\t\t\t`;
  const keyed = { headers: { 'idempotency-key': 'once' } };
  for (const init of [undefined, keyed]) {
    await untilReady(api);
    await eventually(async () => (await redis.admin.hlen('coflow:pending')) === 0);
    proxy.silenceAfter = '\t\t\t';
    t.equal((await api.post('/solves', body, init)).status, 503);
  }
  await untilReady(api);
  const keys = await redis.admin.keys('coflow:solve:*');
  const states = await Promise.all(keys.map((key) => redis.admin.hget(key, 'state')));
  t.same(states.sort(), ['cancelled', 'queued']);
  t.same(await redis.admin.hkeys('coflow:pending'), [(await api.post('/solves', body, keyed)).body.id]);
});

t.test('a large body crosses a slow link, and one that breaks off is not stored', async (t) => {
  const redis = await startRedis(t);
  const [proxy, api] = await startBehindProxy(t, redis);
  const body = JSON.stringify(example('uniform')).padStart(2_000_000);
  // Five seconds each way, which is more than silence may last.
  proxy.bytesPerSecond = 400_000;
  const id = await solveThrough(api, body);
  t.equal(await redis.admin.hget(`coflow:solve:${id}`, 'starts'), '1');

  proxy.silenceAfter = "'APPEND'";
  t.equal((await api.post('/solves', body)).status, 503);
  t.same(await redis.admin.keys('coflow:solve:*'), [`coflow:solve:${id}`]);
  for (const key of await redis.admin.keys('coflow:upload:*')) t.not(await redis.admin.ttl(key), -1);
});

t.test('rediss:// sends the server name, and checks the certificate', async (t) => {
  const dir = t.testdir();
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -keyout key.pem -out cert.pem';
  execFileSync('openssl', request.split(' '), { cwd: dir, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(`${dir}/${name}.pem`));
  // As at a provider with many tenants, there is no certificate without the name.
  const SNICallback = (name, done) =>
    done(null, name === 'localhost' ? createSecureContext({ key, cert }) : undefined);
  const proxy = await startProxy(t, (await startRedis(t)).port, { tls: { SNICallback } });
  const env = envFor(`rediss://localhost:${proxy.port}?family=4`);
  const [[api, worker], distrustful] = await Promise.all([
    startBoth(t, { ...env, NODE_EXTRA_CA_CERTS: `${dir}/cert.pem` }),
    startApi(t, env),
  ]);
  await untilReady(api, worker);
  t.equal((await api.get(`/solves/${await solveThrough(api)}/result`)).status, 200);
  await untilUnready(/TLS.*NODE_EXTRA_CA_CERTS/, distrustful);
});
