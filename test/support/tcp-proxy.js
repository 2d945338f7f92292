import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';

/**
 * A proxy on loopback to another port there. Change `target` to send new connections elsewhere, and
 * `bytesPerSecond` to slow each direction. With `tls`, the options of a TLS server, it ends TLS.
 */
export async function startProxy(t, target, { tls } = {}) {
  const links = new Set();
  const proxy = {
    target,
    bytesPerSecond: Infinity,
    /** Whether new connections are born silent. */
    isSilent: false,
    /** A connection passes on the first request that holds this text, and goes silent before the reply. */
    silenceAfter: undefined,
    /** The open connections drop all that they get from now on, and never close, as when a NAT forgets them. */
    silence: () => links.forEach((link) => (link.isSilent = true)),
  };

  async function forward(link, from, to) {
    for await (const chunk of from) {
      if (proxy.bytesPerSecond < Infinity) await sleep((1000 * chunk.length) / proxy.bytesPerSecond);
      if (link.isSilent) continue;
      to.write(chunk);
      if (proxy.silenceAfter && chunk.includes(proxy.silenceAfter)) {
        proxy.silenceAfter = undefined;
        link.isSilent = true;
      }
    }
  }

  function accept(client) {
    const upstream = connect(proxy.target, '127.0.0.1');
    const link = { isSilent: proxy.isSilent, sockets: [client, upstream] };
    links.add(link);
    for (const [from, to] of [link.sockets, link.sockets.toReversed()]) {
      from.setNoDelay().on('error', () => {});
      void forward(link, from, to)
        .catch(() => {})
        .then(() => link.isSilent || to.end());
    }
  }

  const server = (tls ? createTlsServer(tls, accept) : createServer(accept)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => {
    server.close();
    for (const { sockets } of links) sockets.forEach((socket) => socket.destroy());
  });
  return Object.assign(proxy, { port: server.address().port });
}
