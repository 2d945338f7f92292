import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { freePort, startProcess } from './processes.js';

/** A Redis of the test's own, set up as docker-compose.yml does. `start` again finds its data. */
export async function ownRedis(t, ...extraArgs) {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), 'coflow-redis-'));
  t.teardown(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  const durable = ['--appendonly', 'yes', '--appendfsync', 'always'];
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', dir, ...durable, ...extraArgs];
  return {
    port,
    env: envFor(`redis://127.0.0.1:${port}`),
    start: () => startProcess(t, 'redis-server', args, {}, /Ready to accept/),
  };
}

/** The same, running, with a client that may do anything. */
export async function startRedis(t, ...extraArgs) {
  const redis = await ownRedis(t, ...extraArgs);
  await redis.start();
  const admin = new Redis(redis.env.REDIS_URL);
  t.teardown(() => admin.disconnect());
  const stat = async (name) => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(await admin.info())[1]);
  return { ...redis, admin, stat };
}

export const envFor = (url) => ({ REDIS_URL: url, SOLVE_LOCK_MS: '2000' });
