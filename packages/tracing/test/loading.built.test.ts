import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { receiver } from './support.js';

/** Runs a program where the built package is installed without its optional peers, or else in the workspace. */
function runWithTracing(code: string, { withoutPeers = false } = {}) {
  const source = join(import.meta.dirname, '..');
  const cwd = withoutPeers ? temporaryFolder() : source;
  if (withoutPeers) {
    for (const part of ['dist', 'package.json']) {
      cpSync(join(source, part), join(cwd, 'node_modules/@tenon/tracing', part), { recursive: true });
    }
    for (const name of ['@opentelemetry/api', '@tenon/core']) {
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
    attempt({ 'otel.traces.exporter': 'otlp', 'otel.exporter.otlp.protocol': 'grpc' });
    attempt({ 'otel.traces.exporter': 'otlp', 'otel.propagators': 'b3,b3multi,jaeger,xray,ottrace' });`,
    { withoutPeers: true },
  );
  expect(stdout.match(/^ .*/gm)).toEqual([
    expect.stringMatching(/otel.exporter.otlp.protocol: .* @opentelemetry\/otlp-grpc-exporter-base"\.$/),
  ]);
});

it('TRC-51 exports with no package but core and the API, and carries the licence of what is built in', async () => {
  const { url, posts } = await receiver();
  const { stderr } = await runWithTracing(
    `const traces = createTracing({ settings: { 'otel.exporter.otlp.endpoint': '${url}' } });
    traces.tracer.startSpan('the-span').end();
    traces.close();`,
    { withoutPeers: true },
  );
  expect(String(posts[0]?.body), stderr).toContain('the-span');
  const licences = readFileSync(join(import.meta.dirname, '../dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  expect(licences).toMatch(/@opentelemetry\/sdk-trace \d.*Apache License/s);
});

it('loads the gRPC package only when it is chosen', async () => {
  // No span is made, so nothing connects.
  const loadsGrpc = async (protocol: string) => {
    const { stdout } = await runWithTracing(
      `createTracing({ settings: { 'otel.traces.exporter': 'otlp', 'otel.exporter.otlp.protocol': '${protocol}' } });
      console.log(Object.keys(require.cache).some((file) => file.includes('otlp-grpc')));`,
    );
    return stdout.trim();
  };
  expect([await loadsGrpc('http/protobuf'), await loadsGrpc('grpc')]).toEqual(['false', 'true']);
});

it('TRC-14 lets an idle process end while spans wait for their batch', async () => {
  const { code } = await runWithTracing(
    `const settings = { 'otel.traces.exporter': 'console', 'otel.bsp.schedule.delay': '1h' };
    createTracing({ settings }).tracer.startSpan('a').end();`,
  );
  expect(code).toBe(0);
});
