import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { TLSSocket } from 'node:tls';
import { config } from '@tenon/config';
import { contract } from '@tenon/core';
import { HttpServer, implement, rest } from '@tenon/rest';
import { Tracing, tracing } from '@tenon/tracing';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { runNode } from './support/node.js';
import { requireProgram, temporaryFolder } from './support/programs.js';
import { read, root } from './support/repository.js';
import { listen, start } from './support/tracing-apps.js';
import { startThirdPartyReceiver } from './support/tracing-receiver.js';

afterEach(() => void vi.unstubAllEnvs());

async function exportOne(defaults: object, modules = [tracing()]) {
  const app = await start(modules, defaults);
  app
    .get(Tracing)
    .tracer.startSpan('a', { attributes: { text: 'whole' } })
    .end();
  await app.stop();
}

it('TRC-11 sends spans that a receiver of others reads, over HTTP and over gRPC', async (test) => {
  const receiver = await startThirdPartyReceiver(test);
  const Stock = contract('stock', '/stock', { find: { method: 'GET', path: '/{id}' } });
  for (const [protocol, endpoint] of Object.entries({ 'http/protobuf': receiver.http, grpc: receiver.grpc })) {
    const find = () => app.get(Tracing).wrap(() => JSON.parse('{'), { name: 'lookUp' })();
    const app = await start([rest({ resources: [implement(Stock, { find })] }), tracing()], {
      'otel.service.name': protocol,
      'otel.exporter.otlp.protocol': protocol,
      'otel.exporter.otlp.endpoint': endpoint,
    });
    await (await fetch(`${app.get(HttpServer).url}/stock/7`)).text();
    await app.stop();

    const spans = async () =>
      (await receiver.spans()).filter(({ attributes }) => attributes['service.name'] === protocol);
    await expect.poll(spans).toHaveLength(2);
    const [server, inner] = (await spans()).sort((a, b) => a.name.localeCompare(b.name));
    expect(server).toMatchObject({
      name: 'GET /stock/{id}',
      kind: 'SERVER',
      status: { code: 'ERROR' },
      attributes: { 'http.route': '/stock/{id}', 'http.response.status_code': 500 },
    });
    expect(inner).toMatchObject({ name: 'lookUp', parentSpanId: server.spanId, events: [{ name: 'exception' }] });
  }
});

it('TRC-3 reads the environment through the configuration, with its precedence, and in no other way', async () => {
  const posts: { key: unknown; encoding: unknown; body: string }[] = [];
  const url = await listen(async (request, response) => {
    const { 'x-key': key, 'content-encoding': encoding } = request.headers;
    posts.push({ key, encoding, body: (await buffer(request)).toString() });
    response.end();
  });
  const env = {
    OTEL_SERVICE_NAME: 'from-env',
    OTEL_RESOURCE_ATTRIBUTES: 'zone=from-env',
    OTEL_EXPORTER_OTLP_HEADERS: 'x-key=from-env',
    OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: '2',
  };
  const silencing = {
    OTEL_SDK_DISABLED: 'true',
    OTEL_TRACES_SAMPLER: 'always_off',
    OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
  };
  const defaults = { 'otel.exporter.otlp.endpoint': url, 'otel.service.name': 'from-code' };
  for (const [name, value] of Object.entries({ ...env, ...silencing })) vi.stubEnv(name, value);

  await exportOne(defaults);
  await exportOne(defaults, [tracing(), config({ env, argv: ['-Dotel.service.name=from-argument'] })]);
  await exportOne(defaults, [tracing(), config({ argv: [] })]);

  expect(posts).toEqual([
    { key: undefined, encoding: undefined, body: expect.stringMatching(/from-code.*whole/s) },
    { key: 'from-env', encoding: undefined, body: expect.stringMatching(/from-argument/) },
  ]);
  expect(posts[0]!.body).not.toContain('from-env');
  expect(posts[1]!.body).not.toContain('whole');
});

it('TRC-12 trusts the given certificate and shows the client certificate, over HTTP and over gRPC', async (test) => {
  const [openssl, folder] = [requireProgram(test, 'openssl', 'openssl'), temporaryFolder()];
  const identity = (name: string) => {
    const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.pem`)];
    const kind = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -addext subjectAltName=DNS:localhost';
    execFileSync(openssl, [...kind.split(' '), '-subj', `/CN=${name}`, '-keyout', key, '-out', cert], {
      stdio: 'pipe',
    });
    return { key, cert };
  };
  const [own, client] = [identity('receiver'), identity('client')];
  const callers: unknown[] = [];
  const [key, cert, ca] = [own.key, own.cert, client.cert].map((path) => readFileSync(path));
  const server = createSecureServer(
    { key, cert, ca, requestCert: true, allowHTTP1: true },
    async (request, response) => {
      callers.push((request.socket as TLSSocket).getPeerCertificate().subject.CN);
      await buffer(request);
      response.writeHead(200, { 'content-type': 'application/grpc' });
      response.addTrailers({ 'grpc-status': '0' });
      response.end(Buffer.alloc(5));
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  const exportWith = (keys: Record<string, string>) => {
    const all = { endpoint: `https://localhost:${(server.address() as any).port}`, ...keys };
    return exportOne(Object.fromEntries(Object.entries(all).map(([name, it]) => [`otel.exporter.otlp.${name}`, it])));
  };
  const mutual = { 'client.key': client.key, 'client.certificate': client.cert };
  for (const protocol of ['http/protobuf', 'grpc']) {
    await exportWith({ protocol, ...mutual, timeout: '500' });
    expect(callers).toEqual([]);
    await exportWith({ protocol, ...mutual, certificate: client.cert, 'traces.certificate': own.cert });
    expect(callers.splice(0)).toEqual(['client']);
  }
  await expect(exportWith({ 'client.key': client.key })).rejects.toThrow('Set both');
  await expect(exportWith({ ...mutual, 'client.key': own.key })).rejects.toThrow('belong together');
  await expect(exportWith({ certificate: own.key })).rejects.toThrow('must hold a certificate');
});

/** Runs a program where the built package is installed without its optional peers, or else in the workspace. */
function runWithTracing(code: string, { withoutPeers = false } = {}) {
  const cwd = withoutPeers ? temporaryFolder() : join(root, 'apps/integration');
  if (withoutPeers) {
    const source = join(root, 'packages/tracing');
    const { dependencies } = JSON.parse(read('packages/tracing/package.json'));
    for (const part of ['dist', 'package.json']) {
      cpSync(join(source, part), join(cwd, 'node_modules/@tenon/tracing', part), { recursive: true });
    }
    for (const name of [...Object.keys(dependencies), '@tenon/core']) {
      mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
      symlinkSync(realpathSync(join(source, 'node_modules', name)), join(cwd, 'node_modules', name));
    }
  }
  // The package manager's launchers put every installed package on this path.
  const env = { NODE_PATH: '' };
  return runNode(['-e', `const { createTracing } = require('@tenon/tracing'); ${code}`], { cwd, env });
}

it('TRC-16 names the optional package that a choice needs', async () => {
  const { stdout } = await runWithTracing(
    `const attempt = (settings) => { try { createTracing({ settings }) } catch (error) { console.log(error.message) } };
    attempt({ 'otel.propagators': 'b3', 'otel.traces.exporter': 'otlp', 'otel.exporter.otlp.protocol': 'grpc' });
    attempt({ 'otel.propagators': 'jaeger' });
    attempt({ 'otel.traces.exporter': 'otlp' });`,
    { withoutPeers: true },
  );
  expect(stdout.match(/^ .*/gm)).toEqual([
    expect.stringMatching(/otel.propagators: .* @opentelemetry\/propagator-b3"\.$/),
    expect.stringMatching(/otel.exporter.otlp.protocol: .* @opentelemetry\/otlp-grpc-exporter-base"\.$/),
    expect.stringMatching(/otel.propagators: .* @opentelemetry\/propagator-jaeger"\.$/),
  ]);
});

it('loads an exporter or an optional propagator only when it is chosen', async () => {
  const url = await listen((_, response) => response.end());
  const loadedBy = async (settings: object) => {
    const { stdout, stderr } = await runWithTracing(
      `const traces = createTracing({ settings: ${JSON.stringify(settings)} });
      traces.tracer.startSpan('a').end();
      traces.close().then(() => console.log(Object.keys(require.cache).join()));`,
    );
    expect(stdout, stderr).toContain('sdk-trace');
    return ['otlp-exporter-base', 'grpc-js', 'propagator-b3', 'propagator-jaeger'].filter((it) => stdout.includes(it));
  };
  expect(await loadedBy({})).toEqual([]);
  const chosen = { 'otel.exporter.otlp.endpoint': url, 'otel.propagators': 'b3' };
  expect(await loadedBy(chosen)).toEqual(['otlp-exporter-base', 'propagator-b3']);
});

it('TRC-14 lets an idle process end while spans wait for their batch', async () => {
  const { code } = await runWithTracing(
    `const settings = { 'otel.traces.exporter': 'console', 'otel.bsp.schedule.delay': '1h' };
    createTracing({ settings }).tracer.startSpan('a').end();`,
  );
  expect(code).toBe(0);
});
