import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { startHttpProxy } from '../support/http-proxy.js';
import { startService } from '../support/service.js';

const prefix = '/tools/coflow';
const open = await startBrowser(t);
const proxy = await startHttpProxy(t, await startService(t, { PATH_PREFIX: prefix }), { prefix });

t.test('the playground solves under a prefix, without its slash', async (t) => {
  const { done, complaints } = await open(t, proxy.url);
  await done();
  t.same(complaints, []);
});

t.test('Swagger UI executes under a prefix, without its slash', async (t) => {
  const { page, complaints } = await open(t, `${proxy.url}/docs`);
  await page.click('.opblock-summary-path[data-path="/schedule"]');
  await page.getByRole('button', { name: 'Try it out' }).click();
  const answered = page.waitForResponse((response) => response.request().method() === 'POST');
  await page.getByRole('button', { name: 'Execute' }).click();
  const response = await answered;
  t.same([response.url(), response.status(), complaints], [`${proxy.url}/schedule`, 200, []]);
});
