const COMPARISON = /\/(fair-sharing|schedule)$/;

const refusal = (status, code, detail) => ({
  status,
  contentType: 'application/problem+json',
  body: JSON.stringify({ status, code, detail }),
});

/** How comparisons fit around the answer. They share the browser and the service of the playground's other tests. */
export function testComparisons(t, open, service) {
  async function openSettled(t) {
    const opened = await open(t, service.url);
    await opened.settle();
    /** Resolves once the page has hung up on a request to this path. */
    const hangUp = (path) =>
      opened.page.waitForEvent('requestfailed', (request) => request.url().endsWith(path));
    return { ...opened, hangUp };
  }

  t.test('no comparison is sent while the solve waits, and fair sharing goes first', async (t) => {
    const { page, done, status } = await openSettled(t);
    const sent = [];
    page.on('request', (request) => {
      if (request.method() === 'POST') {
        sent.push(request.postDataJSON().options.algorithm ?? request.url().split('/').pop());
      }
    });
    let state = 'queued';
    await page.route('**/solves', async (route) =>
      route.fulfill({ json: { ...(await (await route.fetch()).json()), state } }),
    );
    await page.route('**/solves/*', (route) =>
      state ? route.fulfill({ json: { state } }) : route.fallback(),
    );
    await page.click('#solve');
    for (let polls = 0; polls < 2; polls++) await page.waitForResponse('**/solves/*');
    await status('Waiting');
    t.same(sent, ['solves']);
    state = 'running';
    await page.waitForResponse('**/fair-sharing');
    t.same(sent, ['solves', 'fair-sharing']);
    state = undefined;
    await done();
    t.same(sent, ['solves', 'fair-sharing', 'fifo', 'sebf', 'primal-dual']);
  });

  t.test('one that outlasts the budget is dropped, and can be asked for again', async (t) => {
    const { page, complaints, text, status, done, hold, hangUp } = await openSettled(t);
    await page.clock.install();
    const fair = await hold('**/fair-sharing');
    await page.click('#solve');
    await status('Done.');
    t.equal(await text('#cost'), '11.2 s', 'the answer does not wait');
    t.equal(await text('#gain'), 'Comparing with no scheduler…');
    t.ok(await page.isDisabled('#stop'));
    await page.locator('#costs').getByText('primal-dual').waitFor();

    await Promise.all([hangUp('/fair-sharing'), page.clock.fastForward(30_000)]);
    t.equal(await text('#gain'), 'Cost 60% lower than with first come, first served');
    t.match(await text('#gain-note'), 'could not be worked out in time');
    t.equal(await text('#uncompared'), 'fair sharing: not compared in time.');
    t.ok(await page.isDisabled('#cancel'));

    fair.release();
    await page.getByRole('button', { name: 'Compare the rest, for up to 120 s' }).click();
    await done();
    t.equal(await text('#gain'), 'Cost 50% lower than with no scheduler');
    t.notOk(await page.isVisible('#compare'));
    t.same(complaints, []);
  });

  t.test('Cancel and a new solve end them', async (t) => {
    const { page, complaints, text, status, hold, hangUp } = await openSettled(t);
    await hold(COMPARISON);
    await Promise.all([page.waitForRequest('**/schedule'), page.click('#solve')]);
    await Promise.all([hangUp('/fair-sharing'), hangUp('/schedule'), page.click('#cancel')]);
    await status('Done.');
    t.equal(await text('#gain'), 'Not compared');
    t.equal(await page.locator('#results.stale').count(), 0, 'the answer stays');

    await Promise.all([page.waitForRequest('**/schedule'), page.click('#compare')]);
    await Promise.all([
      hangUp('/fair-sharing'),
      hangUp('/schedule'),
      page.selectOption('#example', 'incast'),
    ]);
    await status('Done.');
    t.equal(await text('#cost'), '1.92 s');
    t.same(complaints, []);
  });

  t.test('one that fails leaves the answer and the others', async (t) => {
    const { page, text, done } = await openSettled(t);
    await page.route('**/fair-sharing', (route) => route.fulfill(refusal(422, 'time-limit', 'Too slow.')));
    await page.route('**/schedule', (route) => route.fulfill(refusal(503, 'busy', '<b>Full.')), { times: 1 });
    await page.click('#solve');
    await done();
    t.notOk(await page.isVisible('#error'));
    t.equal(await text('#gain'), 'Cost the same as with the smallest job first');
    t.equal(
      await text('#uncompared'),
      'fair sharing: not compared in time.\nfirst come: could not be compared. <b>Full.',
    );
  });

  t.test('it says so where no scheduler does better', async (t) => {
    const { text, solve } = await openSettled(t);
    await solve({
      model: { type: 'switch', capacity: 2 },
      jobs: [{ id: 'odd', tasks: [{ from: 'a', to: 'b', size: 3 }] }],
    });
    t.equal(await text('#gain'), 'Cost 33% higher than with no scheduler');
    t.match(await text('#gain-note'), 'no schedule can match it unless the steps are finer');
  });
}
