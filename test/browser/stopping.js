import { busyInstance } from '../support/instances.js';
import { eventually } from '../support/service.js';

/** Its search does not end by itself. */
const LONG = JSON.stringify(busyInstance('network', 1, { jobs: 3000, width: 30 }));

/** The ways to end a solve. They share the browser and the service of the playground's other tests. */
export function testStopping(t, open, service) {
  async function openAlone(t) {
    const opened = await open(t, service.url);
    await opened.settle();
    await opened.hold(/\/(fair-sharing|schedule)$/);
    return opened;
  }

  t.test('Stop and keep draws the best schedule so far', async (t) => {
    const { page, complaints, text, status, upload, hold } = await openAlone(t);
    t.ok(await page.isDisabled('#stop'));
    await upload('long.json', LONG);
    await status('best schedule so far costs');
    await page.click('#stop');
    await status('Done.');
    t.ok(await page.isVisible('#stopped'));
    t.match(await text('#cost-note'), '3,000 jobs');
    t.ok((await page.locator('#gantt rect[fill]').count()) > 0);

    const submission = await hold('**/solves');
    await page.click('#solve');
    await submission.first;
    await page.click('#stop');
    t.ok(await page.isDisabled('#stop'));
    submission.release();
    await status('Done.');
    t.ok(await page.isVisible('#stopped'), 'also when pressed before the solve has an id');
    t.same(complaints, []);
  });

  t.test('a stop that comes as the solve ends changes nothing', async (t) => {
    const { page, complaints, text, status, hold } = await openAlone(t);
    const stop = await hold('**/stop');
    const submission = await hold('**/solves');
    await page.click('#solve');
    await page.click('#stop');
    submission.release();
    const path = new URL((await stop.first).url()).pathname.replace(/\/stop$/, '');
    await eventually(async () => (await service.get(path)).body.state === 'done');
    stop.release();
    await status('Done.');
    t.equal(await text('#gap'), 'Best possible');
    t.notOk(await page.isVisible('#stopped'));
    t.same(complaints, []);
  });

  t.test('leaving the page cancels the solve on the service', async (t) => {
    const { page, status, upload, settle } = await open(t, service.url);
    await settle();
    const submitted = page.waitForResponse('**/solves');
    await upload('long.json', LONG);
    const { id } = await (await submitted).json();
    await status('Solving');
    await page.goto(`${service.url}/health`);
    t.ok(await eventually(async () => (await service.get(`/solves/${id}`)).body.state === 'cancelled'));
  });
}
