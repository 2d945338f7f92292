import type { FastifyInstance } from 'fastify';

/** Puts the prefix that a proxy has stripped back into each Location, those of Swagger UI included. */
export function prefixLocations(app: FastifyInstance, prefix: string): void {
  if (!prefix) return;
  app.addHook('onSend', (_request, reply, _payload, done) => {
    const location = reply.getHeader('location');
    if (typeof location === 'string' && location.startsWith('/')) reply.header('location', prefix + location);
    done();
  });
}
