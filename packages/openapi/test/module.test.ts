import {
  type AppOptions,
  Authenticator,
  type Contract,
  contract,
  createApp,
  ManagementRoutes,
  type Module,
  Resources,
} from '@tenon/core';
import { loadDocument, type OpenApiOptions, openapi } from '@tenon/openapi';
import { expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { Books, listen, resources } from './support.js';

const serving = (...contracts: Contract[]): Module => ({
  name: 'server',
  declare: ({ add }) => add(Resources, () => contracts.map((contract) => ({ contract, handlers: {} }))),
});

async function start(defaults: AppOptions['defaults'], modules = [serving(Books)], options?: OpenApiOptions) {
  const app = createApp({ name: 'shelf', defaults, modules: [openapi(options), ...modules] });
  onTestFinished(() => app.stop());
  await app.start();
  const url = await listen((request, response) => {
    const route = app
      .all(ManagementRoutes)
      .find(({ path }) => `${request.url}/`.replace('?', '/').startsWith(`${path}/`));
    if (route) route.handler(request, response);
    else response.writeHead(404).end();
  });
  return {
    status: async (path: string) => (await fetch(url + path, { method: 'HEAD' })).status,
    json: async (path = '/openapi'): Promise<any> => (await fetch(`${url}${path}?format=json`)).json(),
  };
}

it("describes the app's resources, under its name and with its authenticator's scheme", async () => {
  const securityScheme = { type: 'apiKey', in: 'cookie', name: 'Bearer' };
  const authenticator = { authenticate: () => undefined, challenge: () => 'Bearer', securityScheme };
  const auth: Module = { name: 'auth', declare: ({ provide }) => provide(Authenticator, () => authenticator) };
  const document = await (await start({}, [serving(Books), auth], { info: { version: '3' } })).json();
  expect(document.info).toEqual({ title: 'shelf', version: '3' });
  expect(Object.keys(document.paths)).toEqual(['/books/{id}', '/books']);
  expect(document.components.securitySchemes).toEqual({ bearerAuth: securityScheme });
});

it('OAS-73 an open endpoint lists 401 if the app has an authenticator, unless it ignores credentials', async () => {
  const authenticator = { authenticate: () => undefined, challenge: () => 'Bearer' };
  const auth: Module = { name: 'auth', declare: ({ provide }) => provide(Authenticator, () => authenticator) };
  const Open = contract('open', '/', { get: { method: 'GET' }, post: { method: 'POST', credentials: 'ignore' } });
  async function statusesWith(...modules: Module[]) {
    const { get, post } = (await (await start({}, [serving(Open), ...modules])).json()).paths['/'];
    expect(get).not.toHaveProperty('security');
    return [get, post].map(({ responses }) => Object.keys(responses).join());
  }

  expect(await statusesWith(auth)).toEqual(['204,401', '204']);
  expect(await statusesWith()).toEqual(['204', '204']);
});

it('OAS-47 an unknown option fails the start', async () => {
  await expect(start({}, undefined, { title: 'Shelf' } as any)).rejects.toMatchObject({
    problems: [{ code: 'TENON_OPENAPI_BAD_OPTION', message: expect.stringContaining('"title"') }],
  });
});

it('OAS-39 OAS-43 takes the path and the UI as options, which their keys outrank', async () => {
  const options = { path: '/spec', ui: true };
  const plain = await start({}, undefined, options);
  expect([await plain.status('/spec/ui'), await plain.status('/openapi')]).toEqual([200, 404]);
  const keyed = await start({ 'mp.openapi.extensions.path': '/doc', 'openapi.ui.enabled': false }, undefined, options);
  expect([await keyed.status('/doc'), await keyed.status('/doc/ui')]).toEqual([200, 404]);
  const dev = await start({ 'mp.config.profile': 'dev' }, undefined, { ui: false });
  expect(await dev.status('/openapi/ui')).toBe(404);
});

it.each([
  [{}, 404],
  [{ 'mp.config.profile': 'dev' }, 200],
  [{ 'mp.config.profile': 'prod' }, 404],
  [{ 'project.stage': 'test' }, 200],
  [{ 'project.stage': 'production' }, 404],
  [{ 'openapi.ui.enabled': true, 'project.stage': 'production' }, 200],
  [{ 'openapi.ui.enabled': false, 'mp.config.profile': 'dev', 'project.stage': 'test' }, 404],
])('OAS-43 with %j the UI gives %i', async (defaults, expected) => {
  const paths = ['/openapi/ui', '/openapi/ui/index.css', '/openapi-ui', '/openapi'];
  expect(await Promise.all(paths.map((await start(defaults)).status))).toEqual([expected, expected, expected, 200]);
});

it('OAS-33 configured servers replace the others, in order', async () => {
  const { json } = await start({ 'mp.openapi.servers': '/b, /a' }, undefined, { servers: [{ url: '/code' }] });
  expect((await json()).servers).toEqual([{ url: '/b' }, { url: '/a' }]);
});

it('OAS-39 moves with its key, and serves nothing when there is nothing to describe', async () => {
  const moved = await start({ 'mp.openapi.extensions.path': '/spec' });
  expect([await moved.status('/spec'), await moved.status('/openapi')]).toEqual([200, 404]);
  expect(await (await start({}, [])).status('/openapi')).toBe(404);
});

it('fails the start with bad settings and name clashes together', async () => {
  const Other = contract('other', '/other', { get: { method: 'GET', response: z.int().meta({ id: 'Book' }) } });
  await expect(start({ 'openapi.ui.enabled': 'maybe' }, [serving(Books, Other)])).rejects.toMatchObject({
    problems: [{ where: 'openapi.ui.enabled' }, { code: 'TENON_OPENAPI_NAME_CLASH' }],
  });
});

it('OAS-39 a reader, a file or a filter alone is enough for a document', async () => {
  const apps = [
    await start({}, [], { reader: () => ({}) }),
    await start(resources({ 'META-INF/openapi.json': '{}' }), []),
    await start({}, [], { filter: {} }),
  ];
  expect(await Promise.all(apps.map(({ status }) => status('/openapi')))).toEqual([200, 200, 200]);
});

it('OAS-1 OAS-3 OAS-4 the app builds its document once, at start, and a plain call gives the same', async () => {
  const settings = {
    ...resources({ 'META-INF/openapi.yaml': 'info: { description: Filed }' }),
    'mp.openapi.model.reader': 'mine',
    'mp.openapi.servers': '/a',
  };
  const mine = vi.fn(async () => ({ 'x-read': true }));
  const document = vi.fn();
  const options = { readers: { mine }, filter: { document } };
  const { json } = await start(settings, undefined, options);
  expect([mine.mock.calls.length, document.mock.calls.length]).toEqual([1, 1]);
  const [served] = [await json(), await json()];
  expect([mine.mock.calls.length, document.mock.calls.length]).toEqual([1, 1]);
  expect(served).toMatchObject({ info: { title: 'shelf', version: '1.0', description: 'Filed' }, 'x-read': true });
  expect(served).toEqual(await loadDocument([Books], { ...options, settings, info: { title: 'shelf' } }));
});

it("OAS-3 a file's title beats the name of the app", async () => {
  const { json } = await start(resources({ 'META-INF/openapi.yaml': 'info: { title: Filed }' }));
  expect((await json()).info.title).toBe('Filed');
});

it('OAS-7 a source that fails stops the start', async () => {
  await expect(start({ 'mp.openapi.filter': 'none' })).rejects.toMatchObject({
    problems: [{ code: 'TENON_OPENAPI_UNKNOWN_NAME', where: 'mp.openapi.filter' }],
  });
});

it.each(['A=/a, /b', '=/a', 'A='])('OAS-45 openapi.ui.urls=%s stops the start', async (urls) => {
  await expect(start({ 'openapi.ui.urls': urls })).rejects.toThrow(/openapi.ui.urls: .*Name=URL/);
});

it('OAS-12 on a management port, the servers lead to the port of the API', async () => {
  const ports = { 'management.port': 9000, 'server.port': 8443 };
  const serversOf = async (more: object) => (await (await start({ ...ports, ...more })).json()).servers;
  expect(await serversOf({})).toEqual([{ url: '//127.0.0.1:8443' }]);
  expect(await serversOf({ 'mp.openapi.servers': '/v1, https://api.test' })).toEqual([
    { url: '//127.0.0.1:8443/v1' },
    { url: 'https://api.test' },
  ]);
});
