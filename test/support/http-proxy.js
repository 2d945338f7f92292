import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { clientOf } from './service.js';

/** A proxy on loopback that serves only `prefix`, strips it, and adds `caller` to X-Forwarded-For. */
export async function startHttpProxy(t, service, { prefix = '', caller = '192.0.2.1' } = {}) {
  const server = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    if (!url.startsWith(prefix)) return void outgoing.writeHead(404).end();
    const callers = [headers['x-forwarded-for'] ?? [], caller].flat().join(', ');
    const options = { method, headers: { ...headers, 'x-forwarded-for': callers } };
    const forwarded = request(service.url + url.slice(prefix.length), options, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return clientOf(`http://127.0.0.1:${server.address().port}${prefix}`);
}
