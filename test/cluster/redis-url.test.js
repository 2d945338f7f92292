import t from 'tap';
import { SettingError } from '#dist/workers/setting-error.js';
import { readSettings } from '#dist/workers/settings.js';
import { parseRedisUrl } from '#dist/workers/solves/redis/url.js';

t.test('a password works as it is, or encoded', async (t) => {
  for (const password of ['50%off', '100%', '%be', 'a@b', '12/a#b?c', 'a:b', 'a b^é']) {
    for (const written of [password, encodeURIComponent(password)]) {
      t.hasStrict(parseRedisUrl(`redis://me:${written}@db:7000/2`), {
        username: 'me',
        password,
        host: 'db',
        port: 7000,
        db: 2,
      });
    }
  }
});

t.test('the query still holds options, and only a name is a server name', async (t) => {
  t.hasStrict(parseRedisUrl('redis://db/?db=3&family=6&password=a@b'), {
    host: 'db',
    db: 3,
    family: 6,
    password: 'a@b',
  });
  t.strictSame(parseRedisUrl('rediss://db').tls, { servername: 'db' });
  t.strictSame(parseRedisUrl('rediss://[::1]:7000'), { host: '::1', port: 7000, db: 0, family: 0, tls: {} });
  t.equal(parseRedisUrl('redis://db').tls, undefined);
});

t.test('a bad URL is a settings error that keeps the password to itself', async (t) => {
  for (const end of [
    '',
    'db:port',
    'db:0',
    'db:70000',
    'db/x',
    'db/-1',
    'db/1/2',
    'db?db=x',
    'db?keyPrefix=a',
  ]) {
    const error = t.throws(() => readSettings({ REDIS_URL: `redis://:secret@${end}` }), end);
    t.ok(error instanceof SettingError);
    t.match(error.message, /^REDIS_URL (?!.*secret)/);
  }
});
