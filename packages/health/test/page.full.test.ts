import { request as forward } from 'node:http';
import { createHealth } from '@tenon/health';
import { listen, silent } from 'test-support/apps';
import { openPage } from 'test-support/browser';
import { expect, it } from 'vitest';

const MARKUP = [
  '<img src=x onerror="window.hit=1">',
  '</script><script>window.hit=1</script>',
  '<b>&amp;</b>',
] as const;

it('HLT-33 shows each check as text and refreshes itself, behind a proxy that strips a prefix', async (test) => {
  const [name, value, key] = MARKUP;
  const state = { isUp: true, isReachable: true };
  const checks = createHealth({ ui: true, logger: silent, properties: { region: key } })
    .readiness('db', () => ({ status: state.isUp, data: { idle: 3 } }))
    .add(name, () => ({ status: true, data: { [key]: value } }), { groups: [key] });
  const service = await listen(checks.handler);
  const proxy = await listen((request, response) => {
    const path = /^\/team\/hr(\/.*)/.exec(request.url!)?.[1];
    if (!path || !state.isReachable) return void response.writeHead(502).end();
    forward(service + path, (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers))).end();
  });
  const page = await openPage(test);
  const [requested, errors] = [new Set<string>(), [] as string[]];
  page.on('request', (request) => requested.add(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  await page.clock.install();
  const cards = async () => (await page.locator('li').allInnerTexts()).map((text) => text.split(/\n+/));
  const status = () => page.getByRole('status').innerText();
  const statusAfterRefresh = () => page.clock.runFor(5000).then(status);

  const address = `${proxy}/team/hr/health/ui`;
  for (const suffix of ['', '/?from=mail']) {
    await page.goto(address + suffix);
    await expect.poll(cards).toEqual([
      ['db', 'UP', 'readiness', 'idle', '3'],
      [name, 'UP', `group ${key}`, key, value],
    ]);
  }
  expect([await status(), await page.locator('#properties dd').innerText()]).toEqual(['UP', key]);
  expect([await page.locator('main :is(img, script, b)').count(), await page.evaluate('window.hit')]).toEqual([
    0,
    undefined,
  ]);

  state.isUp = false;
  await expect.poll(statusAfterRefresh).toBe('DOWN');
  expect([(await cards())[0]?.[1], await page.title()]).toEqual(['DOWN', 'Health: DOWN']);
  expect(errors).toEqual([]);
  Object.assign(state, { isUp: true, isReachable: false });
  await expect.poll(statusAfterRefresh).toBe('UNKNOWN');
  state.isReachable = true;
  await expect.poll(statusAfterRefresh).toBe('UP');
  expect([...requested].sort()).toEqual([address, `${address}/?from=mail`, `${address}/data`]);

  const background = async (colorScheme: 'light' | 'dark') => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate('getComputedStyle(document.body).backgroundColor');
  };
  expect(await background('dark')).not.toBe(await background('light'));
});
