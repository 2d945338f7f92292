import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';

const DEFAULT_PORT = 6379;
/** The credentials run to the last @ that is not in a query, so a password needs no escapes. */
const PARTS = /^(rediss?):\/\/(?:((?:(?!\?\w+=).)*)@)?(.+)$/;

/** Its message never repeats the URL, which may hold a password. */
class BadRedisUrl extends Error {}

/** Where Redis is, and who we are to it. As in ioredis, the query may hold further options. */
export function parseRedisUrl(text: string): RedisOptions {
  const [, scheme, credentials = '', rest] = PARTS.exec(text) ?? [];
  const url = scheme && URL.canParse(`redis://${rest}`) ? new URL(`redis://${rest}`) : undefined;
  if (!url?.hostname || url.port === '0' || url.username || url.password) {
    throw new BadRedisUrl(
      'REDIS_URL must be a URL such as redis://user:password@127.0.0.1:6379/0, or rediss:// for TLS.',
    );
  }
  const { db, family = '0', tls, keyPrefix, ...query } = Object.fromEntries(url.searchParams);
  const database = url.pathname.replace(/^\/|\/$/g, '') || db || '0';
  if (!/^\d{1,9}$/.test(database)) {
    throw new BadRedisUrl('REDIS_URL must name its database by a whole number, such as /0, or not at all.');
  }
  if (!/^[046]$/.test(family)) throw new BadRedisUrl('REDIS_URL must have a family of 0, 4 or 6, or none.');
  if (keyPrefix) throw new BadRedisUrl('REDIS_URL cannot have a keyPrefix. Use a database of its own.');

  const host = url.hostname.replace(/^\[|\]$/g, '');
  const [username, ...password] = credentials.split(':');
  // ioredis ignores a profile that it does not know, so ?tls=true just turns TLS on.
  // Node.js sends no server name unless it is given one, and an address is not allowed as one.
  const secure = { ...(tls && { profile: tls as never }), ...(!isIP(host) && { servername: host }) };
  return {
    ...query,
    host,
    port: Number(url.port || query.port || DEFAULT_PORT),
    db: Number(database),
    family: Number(family),
    ...(credentials && { username: unescaped(username), password: unescaped(password.join(':')) }),
    ...((scheme === 'rediss' || tls) && { tls: secure }),
  };
}

/** What is wrong with the URL, if anything. */
export function faultOfRedisUrl(text: string): string | undefined {
  try {
    parseRedisUrl(text);
    return undefined;
  } catch (error) {
    if (error instanceof BadRedisUrl) return error.message;
    throw error;
  }
}

/** A text with a % that starts no escape, such as 50%off, was never encoded, and stands as it is. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
