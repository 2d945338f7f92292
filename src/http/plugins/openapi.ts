import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { VERSION } from '../../formats/package-files.js';
import { apiSchemas } from '../../instance/schemas.js';

const DESCRIPTION =
  'Schedules coflows for low total weighted completion time, and proves how close to the optimum the schedule is. ' +
  'Time is in whole ticks and work in whole units, both of your choosing, or else in seconds, bytes and bit rates.';

/** Describes the routes that are added after it, at /openapi.json and /docs. */
export async function describeApi(app: FastifyInstance, pathPrefix: string): Promise<void> {
  for (const [$id, schema] of Object.entries(apiSchemas)) app.addSchema({ ...schema, $id });
  // The workers validate requests against these same schemas, and write the large answers.
  app.setValidatorCompiler(() => () => true);
  app.setSerializerCompiler(() => (value) => JSON.stringify(value));

  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'matroid-coflow',
        version: VERSION,
        description: DESCRIPTION,
        license: { name: 'GPL-3.0', identifier: 'GPL-3.0-only' },
      },
      ...(pathPrefix && { servers: [{ url: pathPrefix }] }),
      components: {
        securitySchemes: {
          key: { type: 'http', scheme: 'bearer', description: 'Needed where API_KEYS is set.' },
        },
      },
      security: [{}, { key: [] }],
    },
    refResolver: { buildLocalReference: (schema) => schema.$id as string },
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    indexPrefix: pathPrefix,
    theme: { title: 'matroid-coflow API' },
    uiConfig: { defaultModelsExpandDepth: 0 },
  });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
