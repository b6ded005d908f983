import { once } from 'node:events';
import {
  Authenticator,
  ContextDemand,
  currentContext,
  ErrorMappers,
  Inspectors,
  intercept,
  interceptor,
  Resources,
  ServerFilters,
  withContext,
} from '@tenon/core';
import { errorMapper, HttpError, rest } from '@tenon/rest';
import express from 'express';
import { expect, it, vi } from 'vitest';
import {
  as,
  auth,
  call,
  fakeLogger,
  gate,
  moduleOf,
  one,
  open,
  post,
  probe,
  startApp,
  Work,
  watch,
  work,
} from './support.js';

it('RC-46 the deadline of a caller shortens a limit of the server, and never lengthens it', async () => {
  const own = performance.now() + 3_600_000;
  const limiting = moduleOf((setup) =>
    setup.add(ServerFilters, () => [
      { priority: 1, around: (_, next) => withContext({ limit: { deadline: own } }, next) },
    ]),
  );
  const resources = work(() => [Math.sign(currentContext().limit!.deadline! - own), currentContext().limit!.remote]);
  const { url } = await startApp([rest({ resources }), limiting]);
  const within = async (time: number) => (await call(url, '/work/1', { headers: { 'request-timeout-ms': time } })).body;
  expect([await within(600_000), await within(7_200_000)]).toEqual([
    [-1, true],
    [0, null],
  ]);
});

it('tells server filters of every thrown error, and whether it ended as the plain 500', async () => {
  const seen: unknown[] = [];
  const errors = [new HttpError(503), new RangeError(), new Error(), new SyntaxError()];
  const watching = moduleOf((setup) =>
    setup.add(ServerFilters, () => [
      {
        priority: 1,
        around: (exchange, next) =>
          next().then(
            () =>
              void seen.push([
                exchange.response.statusCode,
                errors.indexOf(exchange.error as Error),
                exchange.isUnmapped,
              ]),
          ),
      },
    ]),
  );
  const errorMappers = [
    errorMapper(RangeError, () => ({ status: 500 })),
    errorMapper(SyntaxError, () => JSON.parse('{')),
  ];
  const { url } = await startApp([
    rest({ resources: work(({ params }) => Promise.reject(errors[params.id])), errorMappers }),
    watching,
  ]);
  for (const id of errors.keys()) await call(url, `/work/${id}`);
  await expect
    .poll(() => seen)
    .toEqual([
      [503, 0, false],
      [500, 1, false],
      [500, 2, true],
      [500, 3, true],
    ]);
});

it('RST-59 a handler keeps its own scope, caller and span when its body comes in chunks between other requests', async () => {
  const marking = moduleOf((setup) => {
    setup.provide(Authenticator, () => auth);
    setup.add(ServerFilters, () => [
      {
        priority: 1,
        around({ request: { url = '' } }, next) {
          const span = { traceId: url, spanId: url, traceFlags: 1 };
          return withContext({ span, values: new Map([[Work, url]]) }, next);
        },
      },
    ]);
  });
  const whose = () => [
    currentContext().values?.get(Work),
    currentContext().principal?.name,
    currentContext().span?.spanId,
  ];
  const { url } = await startApp([
    rest({ resources: [one({ method: 'POST', path: '/{id}' }, whose), ...work()] }),
    marking,
  ]);
  const calls = ['a', 'b'].map((name) => open(url, `/${name}`, post(0, as(`${name}:`).headers)));
  for (const chunk of ['[1', ',2', ']']) {
    for (const { request } of calls) request.write(chunk);
    await call(url, '/work/1', as('c:'));
  }
  for (const { request } of calls) request.end();
  const answers = await Promise.all(calls.map(({ answer }) => answer));
  expect(answers.map(({ body }) => body)).toEqual([
    ['/a', 'a', '/a'],
    ['/b', 'b', '/b'],
  ]);
});

it('RST-33 the request waits one second, and no longer, for an iterable that is slow to close', async () => {
  const records: unknown[] = [];
  const closing = gate();
  async function* stubborn() {
    try {
      for (;;) yield 'x';
    } finally {
      await new Promise(() => closing.open());
    }
  }
  const { url } = await startApp([rest({ resources: work(stubborn) }), recording(records)]);
  const stream = await watch(url, '/work/1');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    stream.leave();
    await closing.opened;
    await vi.advanceTimersByTimeAsync(999);
    expect(records).toEqual([]);
    await vi.advanceTimersByTimeAsync(1);
  } finally {
    vi.useRealTimers();
  }
  await expect.poll(() => records).toEqual([['/work/{id}', 'run', 'aborted', undefined]]);
});

function recording(records: unknown[]) {
  return moduleOf((setup) =>
    setup.add(ServerFilters, () => [
      { priority: 2, around: (_, next) => withContext({ values: new Map([[Work, 'scope']]) }, next) },
      {
        priority: 1,
        async around(exchange, next) {
          await next();
          const { route, endpoint, response, error } = exchange;
          const outcome = response.writableFinished ? response.statusCode : 'aborted';
          records.push([route, endpoint?.name, outcome, (error as any)?.code]);
        },
      },
    ]),
  );
}

it('runs server filters around its own routes, those of Express and 404s', async () => {
  const records: unknown[] = [];
  const scope = () => [currentContext().values?.get(Work)];
  const mark: express.RequestHandler = (_request, response, next) => {
    response.setHeader('x-before', '1');
    next();
  };
  const router = express.Router().get('/users/:id', (_request, response) => void response.json(scope()));
  const options = { resources: work(scope), beforeRoutes: [mark, express.json()], afterRoutes: [router] };
  const { url } = await startApp([rest(options), recording(records), { ...probe, name: 'probe' }]);

  await call(url, '/probe');
  for (const path of ['/work/1', '/users/1']) {
    expect(await call(url, path)).toMatchObject({ body: ['scope'], headers: { 'x-before': '1' } });
  }
  expect((await call(url, '/other')).body).toMatchObject({ status: 404 });
  expect((await call(url, '/other', { ...post(1), body: '{' })).body).toMatchObject({ status: 400 });

  await expect
    .poll(() => records)
    .toEqual([
      ['/work/{id}', 'run', 200, undefined],
      ['/users/{id}', undefined, 200, undefined],
      [undefined, undefined, 404, 'TENON_REST_HTTP'],
      [undefined, undefined, 400, 'TENON_REST_HTTP'],
    ]);
});

it('fires the signal when the client leaves, logs nothing, and ends the filters after the handler', async () => {
  const records: unknown[] = [];
  const logger = fakeLogger();
  const [entered, release] = [gate<AbortSignal>(), gate()];
  const resources = work(async ({ signal }) => {
    entered.open(signal);
    await release.opened;
    signal.throwIfAborted();
  });
  const { url } = await startApp([rest({ resources }), recording(records)], {}, logger);
  const { request, answer } = open(url, '/work/1');
  request.end();
  const signal = await entered.opened;
  request.destroy();
  await Promise.all([once(signal, 'abort'), answer.catch(() => {})]);
  expect(records).toEqual([]);
  release.open();
  await expect.poll(() => records).toEqual([['/work/{id}', 'run', 'aborted', 'TENON_REST_CLIENT_GONE']]);
  expect(logger.error).not.toHaveBeenCalled();
});

it('serves what other modules add, binds handlers to the app, and lists its routes', async () => {
  const Site = interceptor({
    name: 'Site',
    around(call) {
      throw new RangeError(`${call.site.name} ${call.site.app?.state} ${currentContext().headers?.tenant}`);
    },
  });
  const other = moduleOf((setup) => {
    setup.add(Resources, () => work(intercept(() => 1, Site)));
    setup.add(ErrorMappers, () => [errorMapper(RangeError, ({ message }) => ({ status: 409, detail: message }))]);
    setup.onStart('services', () => Object.assign(setup.app.get(ContextDemand), { wanted: true }));
  });
  const { app, url } = await startApp([rest(), other]);
  expect((await call(url, '/work/1', { headers: { tenant: 'a' } })).body.detail).toBe('work.run running a');
  expect(app.all(Inspectors)[0]!.inspect()).toEqual([
    { name: 'work.run', method: 'GET', path: '/work/{id}', access: null },
  ]);
});
