import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createTestIssuer } from '@tenon/jwt/testing';
import { listen } from 'test-support/apps';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { EXPECTED_REPORT } from '../compilers/decorated-project.js';
import { startOtlpReceiver } from '../support/otlp-receiver.js';
import { tarballOf } from '../support/packed.js';
import { commandTimeoutMs, outsideFolder, run, userEnvironment } from '../support/user-commands.js';
import { nextFiles } from './next-project.js';

vi.setConfig({ testTimeout: commandTimeoutMs, hookTimeout: commandTimeoutMs });

const TENON = 'core config fault-tolerance graphql health inject jwt metrics openapi rest rest-client tracing'.split(
  ' ',
);
const PINNED = ['next@16.5.3', 'react@19.3.1', 'react-dom@19.3.1', 'typescript@5.9.3'];
const OTHERS = ['zod@4', '@types/node@20', '@types/react@19', '@opentelemetry/propagator-b3@2'];

const project = mkdtempSync(join(outsideFolder(), 'next-'));
const next = join(project, 'node_modules/next/dist/bin/next');
const env = { ...userEnvironment, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' };

beforeAll(async () => {
  for (const [name, text] of Object.entries({ ...nextFiles, 'package.json': '{ "private": true }\n' })) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), text);
  }
  const tarballs = await Promise.all(TENON.map(tarballOf));
  await run('npm', ['install', '--no-audit', '--no-fund', ...PINNED, ...OTHERS, ...tarballs], project);
});

/** It fails once, so that only a retry gets the number. */
async function startStock() {
  const traces: unknown[] = [];
  const url = await listen((request, response) => {
    if (request.url === '/packed')
      return response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('Hello'));
    traces.push(request.headers.b3);
    return response.writeHead(traces.length === 1 ? 503 : 200, { 'content-type': 'application/json' }).end('7');
  });
  return { url, traces };
}

it.each(['turbopack', 'webpack'])(
  'OAS-49 CORE-76 a route handler of Next.js, built by %s, serves a whole app',
  async (bundler) => {
    // Turbopack takes decorators with no setting, and webpack only with this one.
    if (bundler === 'webpack') {
      writeFileSync(join(project, 'tsconfig.json'), '{ "compilerOptions": { "experimentalDecorators": true } }\n');
    }
    const build = startProgram(process.execPath, [next, 'build', `--${bundler}`], { cwd: project, env });
    expect(await build.ended, build.output()).toBe(0);
    expect(build.output()).not.toMatch(/warning/i);

    const [stock, receiver, { issuer, publicKey, sign }, port] = await Promise.all([
      startStock(),
      startOtlpReceiver(),
      createTestIssuer(),
      freePortPair(),
    ]);
    onTestFinished(() => void receiver.close());
    const settings = {
      STOCK_MP_REST_URL: stock.url,
      MP_JWT_VERIFY_ISSUER: issuer,
      MP_JWT_VERIFY_PUBLICKEY: publicKey,
      OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
      OTEL_PROPAGATORS: 'b3',
      OPENAPI_UI_ENABLED: 'true',
      // So a span arrives only if it is flushed.
      OTEL_BSP_SCHEDULE_DELAY: '3600000',
    };
    const args = [next, 'start', '--hostname', '127.0.0.1', '--port', `${port}`];
    const server = startProgram(process.execPath, args, { cwd: project, env: { ...env, ...settings } });
    await expect.poll(server.output).toContain('Ready');
    const get = (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${port}${path}`, init);
    const textOf = async (path: string) => (await get(path)).text();
    const add = (headers = {}) =>
      get('/api/books', {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: '{"title":"Emma"}',
      });

    expect((await get('/health/ready')).status, server.output()).toBe(200);
    expect((await add()).status).toBe(401);
    const added = await add({ authorization: `Bearer ${await sign({ upn: 'ann', groups: ['admin'] })}` });
    expect([added.status, await added.json()]).toEqual([201, { title: 'Emma' }]);
    expect(await textOf('/api/books/proxied')).toBe('Hello');

    expect(await textOf('/api/books/count')).toBe('7');
    const counted = () => receiver.spans.find(({ name }) => name === 'GET /api/books/count');
    await expect.poll(counted).toBeDefined();
    expect(stock.traces).toEqual(Array(2).fill(expect.stringContaining(counted()!.trace)));
    expect(await textOf('/metrics')).toMatch(/^http_server_request_duration_seconds_count\{.*"201".*\} 1$/m);

    expect(await textOf('/document')).toContain('"/api/books/count"');
    expect(await textOf('/openapi')).toContain('/api/books/count:');
    expect(await textOf('/openapi/ui/swagger-ui.css')).toContain('.swagger-ui');

    const { beans, policies, service } = EXPECTED_REPORT;
    expect(await textOf('/decorated').then(JSON.parse), server.output()).toEqual({
      attempts: 3,
      beans,
      policies,
      service,
    });

    const events = (await get('/api/books/events')).body!.pipeThrough(new TextDecoderStream()).getReader();
    expect((await events.read()).value).toBe('data: first\n\n');
    await events.cancel();
    await expect.poll(server.output).toContain('The events are closed');
    expect(server.output()).not.toMatch(/error/i);
  },
);
