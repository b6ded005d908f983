import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { listen } from './support.js';

/** Runs a program where the built package is installed without its optional peers, or else in the workspace. */
function runWithTracing(code: string, { withoutPeers = false } = {}) {
  const source = join(import.meta.dirname, '..');
  const cwd = withoutPeers ? temporaryFolder() : source;
  if (withoutPeers) {
    const { dependencies } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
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
