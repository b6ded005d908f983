import { openPage } from 'test-support/browser';
import { expect, it } from 'vitest';
import { publish, startConduit } from './support.js';

const MARKUP = '<b>Bold</b> & <i>more</i>';

it("signs up, publishes and shows others' comments live, with all that users write as text", async (test) => {
  const { url, signUp } = await startConduit('sqlite::memory:');
  const reader = await signUp('reader');
  const page = await openPage(test);
  const failures: unknown[] = [];
  page.on('pageerror', (error) => failures.push(error));
  async function submit(button: string, fields: Record<string, string>) {
    for (const [label, text] of Object.entries(fields)) await page.getByRole('textbox', { name: label }).fill(text);
    await page.getByRole('button', { name: button }).click();
  }
  const comments = () => page.locator('li p').allTextContents();

  await page.goto(url);
  await page.getByText('I am new here').click();
  await submit('Sign up', { Username: 'reader', Email: 'writer@example.com', Password: 'open sesame' });
  await page.getByText('username: is taken').waitFor();
  await submit('Sign up', { Username: 'writer' });

  await page.getByText('Write an article').click();
  await submit('Publish', { Title: MARKUP, Description: MARKUP, Text: MARKUP, Tags: '<i>tea</i>' });
  await submit('Post', { 'Your comment': 'First' });
  await expect.poll(comments).toEqual(['First']);
  const path = `/articles/${new URL(page.url()).hash.slice(1)}/comments`;
  await reader(`POST ${path}`, { comment: { body: MARKUP } });
  await expect.poll(comments).toEqual(['First', MARKUP]);
  expect([await page.getByText(MARKUP).count(), await page.locator('b, i').count()]).toEqual([3, 0]);
  await reader(`DELETE ${path}/2`);
  await expect.poll(comments).toEqual(['First']);

  await page.goto(`${url}/#${await publish(reader, 'Tea')}`);
  await submit('Follow reader', {});
  await page.getByRole('button', { name: 'Unfollow reader' }).waitFor();
  await publish(reader, 'Cake');
  await submit('Sign out writer', {});
  await page.getByText('Sign in to comment.').waitFor();
  await page.getByRole('link', { name: 'Conduit' }).click();
  await page.getByText('I have an account').click();
  await submit('Sign in', { Email: 'writer@example.com', Password: 'open barley' });
  await page.getByText('The email or the password is wrong.').waitFor();
  await submit('Sign in', { Password: 'open sesame' });
  await page.getByText('reader has published Cake').waitFor();
  expect([await page.getByText(MARKUP).count(), await page.locator('b, i').count(), failures]).toEqual([2, 0, []]);
});
