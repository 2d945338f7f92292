import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { instanceExamples } from '../../formats/examples.js';

/** The page at /, and the files that the build has bundled for it. */
export async function playgroundRoutes(app: FastifyInstance, needsKey: boolean): Promise<void> {
  const examples = instanceExamples();
  const hidden = { schema: { hide: true } };
  await app.register(staticFiles, {
    root: fileURLToPath(new URL('../../playground', import.meta.url)),
    prefix: '/playground/',
    index: false,
  });
  app.get('/', hidden, (_request, reply) => reply.sendFile('index.html'));
  app.get('/playground/setup.json', hidden, () => ({ needsKey, examples }));
}
