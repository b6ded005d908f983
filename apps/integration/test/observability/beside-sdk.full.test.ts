import { once } from 'node:events';
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SpanKind } from '@opentelemetry/api';
import { listen } from 'test-support/apps';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { describe, expect, it, onTestFinished, type TestContext, vi } from 'vitest';
import { tarballOf } from '../support/packed.js';
import { root } from '../support/repository.js';
import { commandTimeoutMs, outsideFolder, run, userEnvironment, withPnpm } from '../support/user-commands.js';

vi.setConfig({ testTimeout: commandTimeoutMs });

const SDKS = [
  { sdk: '0.302.0', api: '1.10.0', undici: '0.35.1', express: '0.74.1', installer: 'npm', needsNode22: true },
  { sdk: '0.222.0', api: '1.9.1', undici: '0.32.0', express: '0.70.0', installer: 'pnpm', needsNode22: false },
  { sdk: '0.57.2', api: '1.8.0', undici: '0.10.1', express: '0.47.1', installer: 'npm', needsNode22: false },
];

const parent = outsideFolder();
const PARENT_ID = 'b2'.repeat(8);
// The SDK would send its metrics and logs to a default address.
const ENV = { NODE_PATH: '', OTEL_METRICS_EXPORTER: 'none', OTEL_LOGS_EXPORTER: 'none', OTEL_BSP_SCHEDULE_DELAY: '1' };

interface Printed {
  exporter: string;
  traceId: string;
  spanId: string;
  parentId?: string;
  scope: string;
  name: string;
  kind: SpanKind;
  attributes: Record<string, unknown>;
}

describe.each(SDKS)('sdk-node $sdk and API $api, by $installer', ({ sdk, api, installer, needsNode22, ...rest }) => {
  const project = mkdtempSync(join(parent, 'project-'));
  const isSdk1 = sdk === '0.57.2';
  let installed: Promise<void> | undefined;

  async function install(node: string) {
    cpSync(join(import.meta.dirname, 'beside-sdk'), project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
    const ofTheSdk = ['sdk-node', 'instrumentation', 'instrumentation-http'];
    const exporters = ['exporter-trace-otlp-http', 'otlp-grpc-exporter-base'];
    const packages = [
      ...[...ofTheSdk, ...exporters].map((name) => `@opentelemetry/${name}@${sdk}`),
      ...Object.entries(rest).map(([name, version]) => `@opentelemetry/instrumentation-${name}@${version}`),
      ...[`@opentelemetry/api@${api}`, isSdk1 ? 'express@4' : 'express@5', 'zod@4'],
      ...(await Promise.all(['core', 'rest', 'rest-client', 'tracing'].map(tarballOf))),
    ];
    const base = installer === 'pnpm' ? await withPnpm() : userEnvironment;
    const env = { ...base, PATH: `${join(node, '..')}:${base.PATH}`, npm_config_audit: 'false' };
    const strict = installer === 'pnpm' ? '--strict-peer-dependencies' : '--strict-peer-deps';
    await run(installer, ['add', '--ignore-scripts', strict, ...packages], project, env);
  }

  async function prepare(test: TestContext) {
    const node = needsNode22 ? requireCondaProgram(test, 'node', 'nodejs') : process.execPath;
    installed ??= install(node);
    await installed;
    return node;
  }

  /** Two services in a row. `order` gives the `traceparent` headers that the second got. */
  async function startBoth(test: TestContext, env: Record<string, string>) {
    const node = await prepare(test);
    const startOne = async (more = {}) => {
      const options = { cwd: project, env: { ...ENV, ...env, ...more } };
      const { output } = startProgram(node, ['--import', './sdk.mjs', 'service.mjs'], options);
      await expect.poll(output).toMatch(/^At http/m);
      return { output, url: /^At (.*)/m.exec(output())![1]! };
    };
    const stock = await startOne();
    const front = await startOne({ STOCK: stock.url });
    const lines = () => `${front.output()}${stock.output()}`.split('\n');
    return {
      spans: (): Printed[] => lines().flatMap((line) => (/^\{.*\}$/.test(line) ? JSON.parse(line) : [])),
      warnings: () => lines().filter((line) => line.startsWith('WARN')),
      order: async (id: number, headers = {}) =>
        (await fetch(`${front.url}/orders/${id}`, { headers })).json() as Promise<string[]>,
    };
  }

  async function expectOneTrace({ spans, order }: Awaited<ReturnType<typeof startBoth>>) {
    // The second call takes the connections of the first, and continues a caller's trace.
    for (const given of [undefined, `00-${'a1'.repeat(16)}-${PARENT_ID}-03`]) {
      const received = await order(7, given && { traceparent: given });
      expect(received).toHaveLength(1);
      const [, traceId, clientId, flags] = received[0]!.split('-');
      expect(flags).toBe(given ? '03' : '01');
      const ofKind = (kind: SpanKind) => spans().filter((span) => span.traceId === traceId && span.kind === kind);
      const queries = () => ofKind(SpanKind.INTERNAL).filter(({ name }) => name === 'query');
      await expect
        .poll(() => [ofKind(SpanKind.SERVER).length, ofKind(SpanKind.CLIENT).length, queries().length])
        .toEqual([2, 1, 2]);
      const [front, stock] = ofKind(SpanKind.SERVER);
      expect(front).toMatchObject({ name: 'GET /orders/{id}', attributes: { 'http.route': '/orders/{id}' } });
      expect(front!.parentId).toBe(given && PARENT_ID);
      expect(stock).toMatchObject({ name: 'GET /stock/{id}', parentId: clientId });
      expect(ofKind(SpanKind.CLIENT)).toMatchObject([{ spanId: clientId, parentId: front!.spanId }]);
      expect(queries().map(({ parentId }) => parentId)).toEqual([front!.spanId, front!.spanId]);
    }
    expect(new Set(spans().map(({ traceId }) => traceId)).size).toBe(2);
  }

  it('TRC-51 installs with one copy of the API', async (test) => {
    await prepare(test);
    const copies = await run(installer, ['ls', '--parseable', '--depth=100', '@opentelemetry/api'], project, {
      ...(installer === 'pnpm' ? await withPnpm() : userEnvironment),
    });
    expect(new Set(copies.split('\n').filter((path) => path.endsWith('@opentelemetry/api'))).size).toBe(1);
  });

  it.for([{}, { GLOBAL: 'use' }])('TRC-53 TRC-55 makes one trace of two services, with %j', async (env, test) => {
    const both = await startBoth(test, env as Record<string, string>);
    await expectOneTrace(both);
    expect(both.spans().map(({ scope }) => scope)).toContain('@opentelemetry/instrumentation-express');
    expect(both.warnings()).toEqual([]);
    // The SDK was told to ignore this one.
    expect(await both.order(0)).toEqual([]);
  });

  it('TRC-54 keeps an exporter of its own, and still makes one trace', async (test) => {
    const both = await startBoth(test, { OWN_EXPORTER: 'true' });
    await expectOneTrace(both);
    expect(
      both.spans().filter(({ exporter, scope }) => (exporter === 'tenon') !== (scope === '@tenon/tracing')),
    ).toEqual([]);
    expect(both.warnings()).toEqual(Array(2).fill(expect.stringContaining('an exporter of its own')));
  });

  it("TRC-55 TRC-51 gets the spans of other libraries with global: 'register'", async (test) => {
    const both = await startBoth(test, { GLOBAL: 'register', OWN_EXPORTER: 'true', ONLY_INSTRUMENTATION: 'true' });
    await expectOneTrace(both);
    expect(both.warnings()).toEqual([]);
  });

  it("TRC-57 exports through that SDK's gRPC package, and from SDK 2 on through its exporters", async (test) => {
    const node = await prepare(test);
    const bodies: string[] = [];
    const server = createServer(async (request, response) => {
      bodies.push(await text(request));
      response.writeHead(200, { 'content-type': 'application/grpc' }).addTrailers({ 'grpc-status': '0' });
      response.end(Buffer.alloc(5));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = await listen(async (request, response) => void response.end(bodies.push(await text(request)) && '{}'));
    const targets = [`http://127.0.0.1:${(server.address() as AddressInfo).port}`, ...(isSdk1 ? [] : [url])];

    const { ended, output } = startProgram(node, ['export.mjs', ...targets], { cwd: project, env: ENV });
    expect([await ended, output()]).toEqual([0, '']);
    expect(bodies).toEqual(targets.map(() => expect.stringContaining('the-span')));
  });

  if (needsNode22) {
    it("TRC-51 takes that SDK's exporters, samplers and resources by their types", async (test) => {
      await prepare(test);
      cpSync(join(project, 'typed.mts.txt'), join(project, 'typed.mts'));
      const tsc = [join(root, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--skipLibCheck'];
      const types = ['--module', 'nodenext', '--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
      expect(await run(process.execPath, [...tsc, ...types, 'typed.mts'], project)).toBe('');
    });
  }
});
