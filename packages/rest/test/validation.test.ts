import {
  contract,
  errorMapper,
  HttpError,
  implement,
  Path,
  POST,
  RequestValidationError,
  respond,
  validationResponse,
} from '@tenon/rest';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, JSON_TYPE, post, send, served } from './support.js';

const User = z.object({ name: z.string('no name') });
const endpoints = {
  add: { method: 'POST', body: User, consumes: ['application/json', 'multipart/form-data'], produces: ['text/csv'] },
  missing: { method: 'GET' },
} as const;
const handlers = {
  add(): never {
    throw new RequestValidationError([{ in: 'body', pointer: '/name', detail: 'taken' }]);
  },
  missing(): never {
    throw new HttpError(404);
  },
};

/** The path, the request, the part at fault, and the start of the reason. */
const UNREADABLE = [
  ['/?q=%zz', post({}), 'query', 'The query has a broken'],
  ['/', send('application/json', Buffer.from([0xff])), 'body', 'The body is not valid'],
  ['/', send('application/json', '{}', { 'content-encoding': 'gzip' }), 'body', 'The compressed body'],
  ['/', send('application/json', '['.repeat(200) + ']'.repeat(200)), 'body', 'The JSON is nested'],
  ['/', send('multipart/form-data', 'x'), 'body', 'The multipart body'],
] as const;
const INVALID = [
  ['/', post({}), 'body', 'no name'],
  ['/', post({ name: 'Ann' }), 'body', 'taken'],
  ['/', { method: 'POST', headers: JSON_TYPE, body: '{' }, 'body', 'The body is not well-formed'],
] as const;

it('RST-133 gives a mapper the violations of invalid and of unreadable input, and no other HttpError', async () => {
  const resources = [implement(contract('users', '/', endpoints), handlers)];
  const errorMappers = [errorMapper(RequestValidationError, ({ violations }) => respond(422, violations))];
  const { url } = await served({ resources, errorMappers });
  for (const [path, request, part, reason] of [...INVALID, ...UNREADABLE]) {
    const body = [{ in: part, detail: expect.stringContaining(reason) }];
    expect(await call(url, path, request)).toMatchObject({ status: 422, body });
  }
  expect((await call(url, '/')).status).toBe(404);
});

it('RST-133 is an HttpError, whose answer is a 400 problem document', async () => {
  expect(new RequestValidationError([])).toBeInstanceOf(HttpError);
  expect(new RequestValidationError([])).toMatchObject({ name: 'HttpError', code: 'TENON_REST_HTTP', status: 400 });
  expect(() => new RequestValidationError('bad' as never)).toThrow('takes a list');

  const { url } = await served({ resources: [implement(contract('users', '/', endpoints), handlers)] });
  const problem = { type: 'about:blank', title: 'Bad Request', status: 400, instance: '/' };
  const errors = [{ in: 'body', pointer: '/name', detail: 'no name' }];
  const detail = 'The request is not valid. See "errors".';
  expect((await call(url, '/', post({}))).body).toEqual({ ...problem, detail, errors });
  for (const [path, request, , reason] of UNREADABLE) {
    expect((await call(url, path, request)).body).toEqual({ ...problem, detail: expect.stringContaining(reason) });
  }
});

const Errors = z.object({ errors: z.array(z.string()) });
const Invalid = validationResponse(422, Errors, (violations) => ({
  errors: violations.map(({ detail }) => detail),
  undeclared: true,
}));

@Path('/', { validationResponse: Invalid })
class UserResource {
  @POST({ body: User, consumes: endpoints.add.consumes }) add() {
    handlers.add();
  }
}

it.each([
  ['contract', implement(contract('users', '/', endpoints, { validationResponse: Invalid }), handlers)],
  ['class', UserResource],
])('RST-134 answers all invalid input of a %s as it declares, ahead of the mappers', async (_, resource) => {
  const errorMappers = [errorMapper(RequestValidationError, () => ({ status: 418 }))];
  const { url } = await served({ resources: [resource], errorMappers });
  for (const [path, request, , reason] of [...INVALID, ...UNREADABLE]) {
    const { status, headers, body } = await call(url, path, request);
    const errors = [expect.stringContaining(reason)];
    expect([status, headers['content-type'], body]).toEqual([422, 'application/json', { errors }]);
  }
});

it('RST-134 gives 500 for a body that does not fit its schema', async () => {
  const logger = fakeLogger();
  const options = { validationResponse: validationResponse(422, Errors, () => 'wrong' as never) };
  const { url } = await served({
    resources: [implement(contract('users', '/', endpoints, options), handlers)],
    logger,
  });
  expect((await call(url, '/', post({}))).status).toBe(500);
  expect(logger.error.mock.calls[0]?.[0].err.message).toContain('does not fit');
});

it("RST-134 refuses a status that is no client's fault, and a second body for its status", async () => {
  for (const status of [399, 500]) expect(() => validationResponse(status, z.null(), () => null)).toThrow('400 to 499');
  const start = (responses: object, given: object) => {
    const Users = contract('users', '/', { add: { ...endpoints.add, responses } } as never, given);
    return served({ resources: [{ contract: Users, handlers }] });
  };
  await expect(start({ 422: { body: User } }, { validationResponse: Invalid })).rejects.toThrow('another body');
  await expect(start({}, { validationResponse: { status: 422 } })).rejects.toThrow('must be what validationResponse');
  await start({ 422: { body: Errors, description: 'Not valid' } }, { validationResponse: Invalid });
});
