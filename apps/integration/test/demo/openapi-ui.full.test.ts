import { openPage } from 'test-support/browser';
import { freePortPair } from 'test-support/ports';
import { expect, it } from 'vitest';
import { getJson, launchDemo } from '../support/demo.js';

it('adds an employee from the OpenAPI UI in a browser, which loads nothing from elsewhere', async (test) => {
  const page = await openPage(test);
  const demo = launchDemo(await freePortPair());
  test.onTestFinished(demo.stop);
  const { admin } = await demo.ready();
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.route(/^https?:/, (route) => {
    if (route.request().url().startsWith(`${demo.employee}/`)) return route.continue();
    problems.push(route.request().url());
    return route.abort();
  });

  await page.goto(`${demo.employee}/openapi/ui`);
  await page.getByRole('button', { name: 'Authorize' }).click();
  await page.locator('.modal-ux input').fill(admin);
  await page.locator('.modal-ux button.authorize').click();
  await page.locator('.modal-ux button.btn-done').click();
  await page.locator('.opblock-post .opblock-summary-control').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page
    .locator('.opblock-post textarea')
    .fill(JSON.stringify({ name: 'From the browser', position: 'Engineer', departmentId: 1 }));
  await page.getByRole('button', { name: 'Execute' }).click();

  expect(await page.locator('.live-responses-table tbody .response-col_status').innerText()).toBe('201');
  expect(await getJson(`${demo.employee}/employees`)).toContainEqual(
    expect.objectContaining({ name: 'From the browser' }),
  );
  expect(await page.title()).toBe('Employee service');
  expect(problems).toEqual([]);
});
