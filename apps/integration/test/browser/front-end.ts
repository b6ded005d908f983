// What a front end does. It runs in Chromium, and in Node over `http.fetch`.
import { currentContext, withContext } from '@tenon/core';
import { type ClientOptions, createClient, isDeclaredError } from '@tenon/rest-client/fetch';
import { Library } from './library.js';

const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => 'It succeeded',
    (error) => `${error.code}: ${error.message}`,
  );

export function frontEnd(options: ClientOptions) {
  const library = createClient(Library, { ...options, headers: { authorization: 'Bearer token' } });
  const controller = new AbortController();
  let hanging: Promise<unknown>;

  return {
    json: async () => [
      await library.find({ params: { id: 1 } }),
      await library.add({ body: { id: 2, title: 'Ünë' } }),
      await library
        .find({ params: { id: 3 } })
        .catch((error) => isDeclaredError(error, Library.endpoints.find, 404) && error.body),
    ],
    upload: () =>
      library.upload({ body: { title: 'Emma', cover: new File([new Uint8Array([0, 13, 10, 255])], 'ü.png') } }),
    async firstEvent() {
      for await (const event of library.watch()) return event;
    },
    hang() {
      hanging = library.hang({ signal: controller.signal }).catch((reason) => reason);
    },
    abort() {
      controller.abort('enough');
      return hanging;
    },
    forbidden: async () => [
      await failureOf(library.moved({ cookies: { a: 1 } })),
      await failureOf(library.moved({ headers: { Origin: 'http://127.0.0.1' } })),
      await failureOf(library.moved({ headers: { 'User-Agent': 'shop' } })),
    ],
    redirects: async () => [
      await failureOf(library.moved()),
      await createClient(Library, { ...options, followRedirects: true }).moved(),
    ],
    context: () =>
      withContext({ headers: { a: 'b' } }, async () => [currentContext().headers, await 'later', currentContext()]),
  };
}

export type FrontEnd = ReturnType<typeof frontEnd>;
