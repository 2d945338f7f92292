import type { FastifyInstance } from 'fastify';
import { ServiceError } from '../../workers/problems.js';
import type { Runtime } from '../../workers/runtime.js';
import { stopping } from '../plugins/lifecycle.js';
import { json, problems } from './route-schemas.js';

const open = { tags: ['Operations'], security: [] };

export function healthRoutes(
  app: FastifyInstance,
  runtime: Runtime,
  isStoreAvailable: () => Promise<boolean>,
): void {
  const health = {
    ...open,
    operationId: 'health',
    summary: 'Liveness',
    response: { 200: json('The process is alive.', 'Health') },
  };
  app.get('/health', { schema: health, logLevel: 'warn' }, () => ({ status: 'ok' }));

  const response = { 200: json('It takes work.', 'Health'), ...problems(503) };
  app.get(
    '/ready',
    { schema: { ...open, operationId: 'ready', summary: 'Readiness', response }, logLevel: 'warn' },
    async () => {
      if (runtime.isStopping) throw stopping();
      if (await isStoreAvailable()) return { status: 'ok' };
      throw ServiceError.of(503, 'store-unavailable', 'Redis cannot be reached. Check it, and REDIS_URL.');
    },
  );
}
