import type { OutgoingHttpHeaders } from 'node:http';
import { devConsole } from '@tenon/console';
import { ActiveConsole, ManagementRoutes, ServerFilters } from '@tenon/core';
import { expect, it, vi } from 'vitest';
import { otlpExport, otlpSpan, startApp, startConsole } from './support.js';

const ALL_IN = { page: 200, script: 200, state: 200, action: 200, export: 200, unknown: 404, changes: 1 };
const ALL_OUT = { page: 403, script: 403, state: 403, action: 403, export: 403, unknown: 403, changes: 0 };

/** Asks for one path of each kind. */
async function tryAll(headersFor: (port: number) => OutgoingHttpHeaders, peer?: { address: string | undefined }) {
  const change = vi.fn();
  const { send, port, get } = await startConsole([{ name: 'jobs', inspect: () => [], actions: { change } }], peer);
  const headers = headersFor(port);
  const statusOf = async (path: string, body?: string) => (await send(path, { headers, ...(body && { body }) })).status;
  const statuses = {
    page: await statusOf(''),
    script: await statusOf('/main.js'),
    state: await statusOf('/api/inspectors/jobs'),
    action: await statusOf('/api/inspectors/jobs/change', '{}'),
    export: await statusOf('/v1/traces', otlpExport([otlpSpan(1, 1)])),
    unknown: await statusOf('/nothing'),
  };
  if (!peer) expect(await get('traces')).toHaveLength(statuses.export === 200 ? 1 : 0);
  return { ...statuses, changes: change.mock.calls.length };
}

it.each([
  ['dev', true],
  ['local,dev', true],
  ['', false],
  ['prod', false],
  ['development', false],
])('CON-1 under the profile "%s", exists: %s', async (profile, exists) => {
  const watch = vi.fn(() => () => {});
  const { app } = await startApp([{ name: 'spans', inspect: () => null, watch }], profile);

  expect(app.get(ActiveConsole)).toEqual(exists ? { path: '/console' } : undefined);
  const counts = [app.all(ManagementRoutes).length, app.all(ServerFilters).length, watch.mock.calls.length];
  expect(counts).toEqual(exists ? [1, 1, 1] : [0, 0, 0]);
});

it.each(['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1'])('CON-2 answers the peer %s', async (address) => {
  expect(await tryAll(() => ({}), { address })).toEqual(ALL_IN);
});

it.each(['192.0.2.7', '::ffff:192.0.2.7', '2001:db8::1', '128.0.0.1', undefined])(
  'CON-2 refuses the peer %s',
  async (address) => {
    expect(await tryAll(() => ({}), { address })).toEqual(ALL_OUT);
  },
);

it.each(['localhost', 'LocalHost:8080', '127.0.0.2:1', '[::1]', '[::1]:8080'])(
  'CON-3 answers the Host %s',
  async (host) => {
    expect(await tryAll(() => ({ host }))).toEqual(ALL_IN);
  },
);

it.each([
  'shop.example',
  'localhost.example:8080',
  '127.0.0.1.example',
  'localhost:80@shop.example',
  '0.0.0.0:8080',
  '[2001:db8::1]',
  ' ',
])('CON-3 refuses the Host "%s"', async (host) => {
  expect(await tryAll(() => ({ host }))).toEqual(ALL_OUT);
});

it.each([
  ...['Forwarded', 'Via', 'X-Forwarded-For', 'X-Forwarded-Host', 'X-Forwarded-Proto', 'X-Original-Forwarded-For'],
  ...['X-Real-IP', 'Client-IP', 'True-Client-IP', 'CF-Connecting-IP', 'CDN-Loop'],
])('CON-4 refuses a request with %s', async (header) => {
  expect(await tryAll(() => ({ [header]: '127.0.0.1' }))).toEqual(ALL_OUT);
  expect(await tryAll(() => ({ [header]: '' }))).toEqual(ALL_OUT);
});

it('CON-5 takes changes from its own page', async () => {
  const own = (port: number) => ({ origin: `http://127.0.0.1:${port}`, 'sec-fetch-site': 'same-origin' });
  expect(await tryAll(own)).toEqual(ALL_IN);
});

it.each<[string, (port: number) => OutgoingHttpHeaders]>([
  ['another site', () => ({ origin: 'https://shop.example' })],
  ['another port', (port) => ({ origin: `http://127.0.0.1:${port + 1}` })],
  ['another scheme', (port) => ({ origin: `https://127.0.0.1:${port}` })],
  ['another name for this machine', (port) => ({ origin: `http://localhost:${port}` })],
  ['a sandbox or a file', () => ({ origin: 'null' })],
])('CON-5 answers nothing to %s', async (_, headersFor) => {
  expect(await tryAll(headersFor)).toEqual(ALL_OUT);
});

it.each(['cross-site', 'same-site'])('CON-5 takes no change from a %s page that hides its origin', async (site) => {
  expect(await tryAll(() => ({ 'sec-fetch-site': site }))).toEqual({ ...ALL_IN, action: 403, export: 403, changes: 0 });
});

it('says why it refuses', async () => {
  const { send } = await startConsole();
  expect((await send('', { headers: { host: 'shop.example' } })).json).toMatchObject({
    code: 'TENON_CONSOLE_FORBIDDEN',
    detail: 'Open the console at localhost, 127.0.0.1 or [::1].',
  });
});

it('refuses options, since nothing can move or loosen it', () => {
  expect(() => Reflect.apply(devConsole, undefined, [{ path: '/dev' }])).toThrow('"path" is not an option');
});
