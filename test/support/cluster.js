import { setTimeout as sleep } from 'node:timers/promises';
import { example } from './instances.js';
import { freePort, startApi, startWorker } from './processes.js';
import { clientOf, eventually, untilState } from './service.js';

/** A worker, and a client for its probes. */
export async function startProbedWorker(t, env) {
  const port = await freePort();
  const worker = await startWorker(t, { ...env, WORKER_PORT: String(port) });
  return Object.assign(worker, clientOf(`http://127.0.0.1:${port}`));
}

export const startBoth = (t, env) => Promise.all([startApi(t, env), startProbedWorker(t, env)]);

const untilEach = (services, holds) =>
  Promise.all(services.map((service) => eventually(async () => holds(await service.get('/ready')))));

export const untilReady = (...services) => untilEach(services, ({ status }) => status === 200);

export const untilUnready = (why, ...services) =>
  untilEach(services, ({ status, body }) => status === 503 && why.test(body.detail));

/** Submits a solve, waits until it is done, and returns its id. */
export async function solveThrough(api, request = example('uniform')) {
  const { status, body } = await api.post('/solves', request);
  if (status !== 202) throw new Error(`A solve was refused: ${body.detail}`);
  return (await untilState(api, body.id, 'done')).id;
}

/** Lets the services run for a while, and checks that they neither hammer Redis nor flood their logs. */
export async function checkCalm(t, redis, services) {
  const count = async () => ({
    commands: await redis.stat('total_commands_processed'),
    errors: await redis.stat('total_error_replies'),
    connections: await redis.stat('total_connections_received'),
  });
  const startedAt = performance.now();
  const before = await count();
  await sleep(2000);
  const after = await count();
  const seconds = (performance.now() - startedAt) / 1000;
  for (const [name, perSecond] of Object.entries({ commands: 60, errors: 30, connections: 8 })) {
    const made = after[name] - before[name];
    // The first retries come quickly.
    t.ok(made <= perSecond * (seconds + 2), `${made} ${name} in ${seconds.toFixed(1)} s`);
  }
  for (const { output } of services) {
    const warnings = output.split('\n').filter((line) => line.includes('"level":40'));
    const minutes = warnings.length && (Date.now() - JSON.parse(warnings[0]).time) / 60_000;
    t.ok(warnings.length <= 4 * (1 + minutes), `${warnings.length} warnings`);
  }
}
