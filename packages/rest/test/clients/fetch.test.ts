import { expect, it } from 'vitest';
import { DIGEST, LARGE, NAMED, start, TEXT } from './service.js';

it('serves fetch: forms, streamed bodies, compression and a cut response', async () => {
  const { url } = await start();
  const form = new URLSearchParams([
    ['name', 'é & x'],
    ['count', '2'],
    ['tags', 'a'],
    ['tags', 'b'],
  ]);
  expect(await (await fetch(`${url}/named`, { method: 'POST', body: form })).text()).toBe(NAMED);
  const streamed = { method: 'PUT', body: new Blob([LARGE]).stream(), duplex: 'half' } as const;
  expect(await (await fetch(`${url}/digest`, streamed)).text()).toBe(DIGEST);
  const text = await fetch(`${url}/moved`);
  expect([text.headers.get('content-encoding'), await text.text()]).toEqual([expect.stringMatching(/br|gzip/), TEXT]);
  expect((await fetch(`${url}/text`, { headers: { 'if-none-match': text.headers.get('etag')! } })).status).toBe(304);
  await expect(fetch(`${url}/broken`).then((response) => response.text())).rejects.toThrow(TypeError);
});
