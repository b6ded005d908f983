import { createDocument } from '@tenon/openapi';
import { respond } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { recordingLogger, sent, serving } from './support.js';

/** The same schemas, written in one library. */
export interface Library {
  /** `{ id: number }` */
  params: unknown;
  /** `{ page: number, all?: boolean, ids?: number[], size?: 10 | 20, name?: string }` */
  fields: unknown;
  /** `{ id, friends: { id }[], byName: Record<string, { id }>, pet: Cat | Dog, contact: { mail } | { phone } }` */
  user: unknown;
  /** `{ lines: { price: cents / 100 }[] }`, if the library has transforms. */
  priced?: unknown;
  /** How the warning of an empty schema tells the cure, if the library has no Standard JSON Schema. */
  cure?: RegExp;
}

const passwordHash = 'secret';
const stored = {
  id: 1,
  passwordHash,
  friends: [{ id: 2, passwordHash }],
  byName: { ada: { id: 3, passwordHash } },
  pet: { kind: 'cat', lives: 9, tricks: 1, passwordHash },
  contact: { phone: '1', passwordHash },
};
const shown = {
  id: 1,
  friends: [{ id: 2 }],
  byName: { ada: { id: 3 } },
  pet: { kind: 'cat', lives: 9 },
  contact: { phone: '1' },
};

export function librarySuite(name: string, { params, fields, user, priced, cure }: Library) {
  describe(name, () => {
    it('RST-107 gets numbers, booleans and lists from the path, the query, headers and forms', async () => {
      const wanted = { page: 2, all: false, ids: [1, 2], size: 20, name: '7' };
      const text = 'page=2&all=false&ids=1&ids=2&size=20&name=7';
      const consumes = ['application/x-www-form-urlencoded', 'multipart/form-data'];
      const { ask, warnings } = await serving(
        { method: 'POST', path: '/{id}', params, query: fields, headers: fields, body: fields, consumes },
        ({ params, query, headers, body }) => ({ params, query, page: headers.page, body }),
      );
      const form = new FormData();
      for (const [key, value] of new URLSearchParams(text)) form.append(key, value);
      for (const body of [new URLSearchParams(text), form]) {
        const answer = await ask(`5?${text}`, { method: 'POST', headers: { page: '3' }, body });
        expect(answer).toEqual([200, { params: { id: 5 }, query: wanted, page: 3, body: wanted }]);
      }
      const init = { method: 'POST', headers: { page: '3' }, body: new URLSearchParams('page=1') };
      expect((await ask('5?page=1', init))[1].query).toEqual({ page: 1 });
      for (const bad of ['page=', 'page=x', 'page=1&all=', 'page=1&size=15'])
        expect((await ask(`5?${bad}`, init))[0]).toBe(400);
      expect((await ask('x?page=1', init))[0]).toBe(404);
      expect(warnings).toEqual([]);
    });

    it('RST-108 sends no undeclared member, at any depth, in a result, another status or an event', async () => {
      const before = structuredClone(stored);
      expect(await sent({ response: user }, stored)).toEqual([200, shown]);
      expect(await sent({ responses: { 409: { body: user } } }, respond(409, stored))).toEqual([409, shown]);
      expect(await sent({ response: user }, Response.json(stored))).toEqual([200, shown]);
      const events = (async function* () {
        yield stored;
      })();
      const [, text] = await sent({ response: user, produces: ['text/event-stream'] }, events);
      expect(JSON.parse(text.slice('data: '.length))).toEqual(shown);
      expect((await sent({ response: user }, { ...stored, id: 'one' }))[0]).toBe(500);
      expect(stored).toEqual(before);
    });

    it('serves a client of the same contract', async () => {
      const { api, url } = await serving(
        { path: '/{id}', params, query: fields, response: user },
        ({ params, query }) => ({
          ...stored,
          id: params.id + query.page,
        }),
      );
      const client: any = createClient(api, { baseUrl: url });
      onTestFinished(() => client.close());
      expect(await client.call({ params: { id: 1 }, query: { page: 2 } })).toEqual({ ...shown, id: 3 });
    });

    if (priced) {
      it('RST-111 has a one-way transform in a response reported at start, and sends its output', async () => {
        const { ask, warnings } = await serving({ response: priced }, () => ({
          lines: [{ price: 1250, passwordHash }],
        }));
        expect(warnings).toEqual([
          { endpoint: 'api.call', at: ['/lines/*/price'], message: expect.stringMatching(/one-way.*z\.codec/) },
        ]);
        expect(await ask()).toEqual([200, { lines: [{ price: 12.5 }] }]);
      });
    }

    it('OAS-51 is described, or reported with its cure', async () => {
      const { api } = await serving({ query: fields, response: params }, () => ({}));
      const { warnings, logger } = recordingLogger();
      const operation: any = createDocument([api], { logger }).paths?.['/']?.get;
      const { schema } = operation.responses[200].content['application/json'];
      if (cure) {
        expect(schema).toEqual({});
        expect(warnings).toContainEqual(expect.objectContaining({ reason: expect.stringMatching(cure) }));
      } else {
        expect(schema).toMatchObject({ properties: { id: { type: 'number' } } });
        expect(operation.parameters.map(({ name }: any) => name).sort()).toEqual([
          'all',
          'ids',
          'name',
          'page',
          'size',
        ]);
        expect(warnings).toEqual([]);
      }
    });
  });
}

export function inArkType(type: any): Library {
  const id = type({ id: 'number' });
  return {
    params: id,
    fields: type({ page: 'number', 'all?': 'boolean', 'ids?': 'number[]', 'size?': '10 | 20', 'name?': 'string' }),
    user: type({
      id: 'number',
      friends: id.array(),
      byName: { '[string]': id },
      pet: type({ kind: '"cat"', lives: 'number' }).or({ kind: '"dog"', tricks: 'number' }),
      contact: type({ mail: 'string' }).or({ phone: 'string' }),
    }),
    priced: type({ lines: type({ price: ['number', '=>', (cents: number) => cents / 100] }).array() }),
  };
}
