import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createHealth, health } from '@tenon/health';
import { jwt } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { metrics } from '@tenon/metrics';
import { openapi } from '@tenon/openapi';
import { contract, HttpServer, implement, rest } from '@tenon/rest';
import Fastify from 'fastify';
import { silent, startApp } from 'test-support/apps';
import { startProgram } from 'test-support/programs';
import { expect, it, onTestFinished, vi } from 'vitest';

const answerOf = (url: string, init?: RequestInit) =>
  fetch(url, init).then(
    async (response) => `${response.status} ${await response.text()}`,
    (error) => `failed: ${error.cause}`,
  );
const statusOf = async (url: string, init?: RequestInit) => Number((await answerOf(url, init)).slice(0, 3));

async function isListening(url: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

it('HLT-30 on SIGTERM under load, drops readiness first and fails no request', async () => {
  const service = startProgram(process.execPath, [join(import.meta.dirname, 'service.mjs')]);
  await expect.poll(service.output).toMatch(/^http:.*\n/);
  const url = service.output().trim();
  expect(await statusOf(`${url}/health/ready`)).toBe(200);

  // Eight clients behind a load balancer that is slow to act: it sends 40 more requests once readiness is down.
  const answers: string[] = [];
  let limit = 5000;
  const clients = Array.from({ length: 8 }, async () => {
    while (answers.length < limit) answers.push(await answerOf(`${url}/work`));
  });
  const held = answerOf(`${url}/work/held`);
  await expect.poll(() => answers.length > 100 && service.output().includes('holding')).toBe(true);

  service.child.kill('SIGTERM');
  await expect.poll(() => statusOf(`${url}/health/ready`)).toBe(503);
  const beforeDown = answers.length;
  limit = beforeDown + 40;
  expect(await statusOf(`${url}/health/live`)).toBe(200);
  await Promise.all(clients);
  expect(answers.length).toBeGreaterThanOrEqual(beforeDown + 40);
  expect(new Set(answers)).toEqual(new Set(['200 {"isPoolOpen":true}']));

  await expect.poll(() => isListening(url)).toBe(false);
  service.child.stdin.write('go\n');
  expect(await held).toBe('200 {"isPoolOpen":true}');
  expect(await service.ended).toBe(0);
  expect(service.output().split('\n').slice(1)).toEqual(['holding', 'released', 'pool closed', '']);
});

it('HLT-30 by default, closes the port without waiting for a timer', async () => {
  const app = await startApp([rest(), health()]);
  const { url } = app.get(HttpServer);
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  await app.stop().finally(() => vi.useRealTimers());
  expect(await isListening(url)).toBe(false);
});

it('HLT-33 serves health, metrics and OpenAPI on the management port only', async () => {
  const resources = [implement(contract('ping', '/ping', { ping: { method: 'GET' } }), { ping() {} })];
  const modules = () => [rest({ resources }), health({ ui: true }), metrics(), openapi()];
  const apart = (await startApp(modules(), { 'management.port': 0 })).get(HttpServer);
  const together = (await startApp(modules())).get(HttpServer);
  for (const path of ['/health', '/health/ready', '/health/ui', '/metrics', '/openapi']) {
    const statuses = await Promise.all(
      [apart.managementUrl, apart.url, together.url].map((url) => statusOf(url + path)),
    );
    expect(statuses, path).toEqual([200, 404, 200]);
  }
});

it('HLT-11 ignores the tokens of an app with jwt(), until it is told to ask for them', async () => {
  const { issuer, publicKey, sign } = await createTestIssuer();
  const statuses = async (options = {}) => {
    const { url } = (await startApp([rest(), jwt({ issuer, publicKey }), health(options)])).get(HttpServer);
    const tokens = [undefined, 'rubbish', await sign({ sub: 'a' }), await sign({ sub: 'a', groups: ['ops'] })];
    return Promise.all(
      tokens.map((token) =>
        statusOf(`${url}/health/live`, { headers: token ? { authorization: `Bearer ${token}` } : {} }),
      ),
    );
  };
  expect(await statuses()).toEqual([200, 200, 200, 200]);
  expect(await statuses({ access: { roles: ['ops'] } })).toEqual([401, 401, 403, 200]);
});

it('is a Fastify hook that leaves other paths alone', async () => {
  const checks = createHealth({ logger: silent }).readiness('db', () => false);
  const server = Fastify()
    .addHook('onRequest', checks.handler)
    .get('/mine', async () => 'mine');
  onTestFinished(() => server.close());
  const url = await server.listen({ host: '127.0.0.1', port: 0 });
  const paths = ['/health/live', '/health/ready', '/health/other', '/mine'];
  expect(await Promise.all(paths.map((path) => statusOf(url + path)))).toEqual([200, 503, 404, 200]);
});
