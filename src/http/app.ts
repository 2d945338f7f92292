import type { FastifyInstance } from 'fastify';
import { ByteAllowance } from '../workers/allowance.js';
import { Runtime, type RuntimeOptions } from '../workers/runtime.js';
import { MemorySolves } from '../workers/solves/memory-solves.js';
import type { Solves } from '../workers/solves/solves.js';
import { requireKeys } from './plugins/auth.js';
import { collectBodies } from './plugins/bodies.js';
import { allowOrigins } from './plugins/cors.js';
import { finishWorkOnClose } from './plugins/lifecycle.js';
import { describeApi } from './plugins/openapi.js';
import { prefixLocations } from './plugins/path-prefix.js';
import { limitRate } from './plugins/rate-limit.js';
import { sendSecurityHeaders } from './plugins/security-headers.js';
import { convertRoute } from './routes/convert.js';
import { healthRoutes } from './routes/health.js';
import { metricsRoute } from './routes/metrics.js';
import { playgroundRoutes } from './routes/playground.js';
import { solvesRoutes } from './routes/solves.js';
import { solvingRoutes } from './routes/solving.js';
import { createServer } from './server.js';

export interface Service {
  readonly app: FastifyInstance;
  /** Refuses new work, finishes what was accepted, and closes. `app.close` does not wait. */
  readonly stop: () => Promise<void>;
}

export interface AppOptions extends RuntimeOptions {
  /** Starts each thread when it is first needed, at the cost of that request's time. */
  readonly startsCold?: boolean;
}

/** The API, ready to listen. */
export async function buildApp(options: AppOptions): Promise<Service> {
  const { settings } = options;
  const runtime = new Runtime(options, 'api');
  const bodies = new ByteAllowance(settings.maxQueueBytes);
  runtime.metrics.watch(
    'coflow_queue_bytes',
    'Bytes of request bodies that this process holds.',
    () => bodies.used,
  );
  const solves = await openSolves(runtime, bodies);

  const app = createServer(runtime);
  app.addHook('onClose', async () => {
    await solves.close();
    await runtime.pool.close();
  });
  await sendSecurityHeaders(app);
  await allowOrigins(app, settings.corsOrigins);
  const stop = finishWorkOnClose(app, runtime, solves);
  collectBodies(app, settings.maxBodyBytes, bodies);
  prefixLocations(app, settings.pathPrefix);
  await describeApi(app, settings.pathPrefix);
  await app.register(async (guarded) => {
    requireKeys(guarded, settings.apiKeys);
    await limitRate(guarded, settings.rateLimitPerMinute);
    solvingRoutes(guarded, runtime);
    convertRoute(guarded, runtime);
    solvesRoutes(guarded, runtime, solves);
    metricsRoute(guarded, runtime.metrics);
  });
  healthRoutes(app, runtime, () => solves.checkReady());
  await playgroundRoutes(app, settings);
  await Promise.all([app.ready(), options.startsCold || runtime.pool.ready()]);
  return { app, stop };
}

async function openSolves(runtime: Runtime, bodies: ByteAllowance): Promise<Solves> {
  const { redisUrl } = runtime.settings;
  if (!redisUrl) return new MemorySolves(runtime, bodies);
  // Without Redis, its clients are not even loaded.
  const { RedisSolves } = await import('../workers/solves/redis/store.js');
  const solves = new RedisSolves(runtime, redisUrl);
  await solves.connect();
  return solves;
}
