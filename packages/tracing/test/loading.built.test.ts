import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { receiver } from './support.js';

const source = join(import.meta.dirname, '..');

/** A project where the built package is installed without its optional peer. */
function project() {
  const folder = temporaryFolder();
  for (const part of ['dist', 'package.json']) {
    cpSync(join(source, part), join(folder, 'node_modules/@tenon/tracing', part), { recursive: true });
  }
  for (const name of ['@opentelemetry/api', '@tenon/core']) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(realpathSync(join(source, 'node_modules', name)), join(folder, 'node_modules', name));
  }
  return folder;
}

function runWithTracing(code: string, cwd = source) {
  // The package manager's launchers put every installed package on this path.
  const env = { NODE_PATH: '' };
  return runNode(['-e', `const { createTracing } = require('@tenon/tracing'); ${code}`], { cwd, env });
}

it('TRC-16 names the optional package that a choice needs', async () => {
  const { stdout } = await runWithTracing(
    `const attempt = (settings) => { try { createTracing({ settings }) } catch (error) { console.log(error.message) } };
    attempt({ 'otel.traces.exporter': 'otlp', 'otel.exporter.otlp.protocol': 'grpc' });
    attempt({ 'otel.traces.exporter': 'otlp', 'otel.propagators': 'b3,b3multi,jaeger,xray,ottrace' });`,
    project(),
  );
  expect(stdout.match(/^ .*/gm)).toEqual([
    expect.stringMatching(
      /otel.exporter.otlp.protocol: .* Run "npm install @opentelemetry\/otlp-grpc-exporter-base"\./,
    ),
  ]);
});

it('TRC-51 exports with no package but core and the API, and carries the licence of what is built in', async () => {
  const { url, posts } = await receiver();
  const { stderr } = await runWithTracing(
    `const traces = createTracing({ settings: { 'otel.exporter.otlp.endpoint': '${url}' } });
    traces.tracer.startSpan('the-span').end();
    traces.close();`,
    project(),
  );
  expect(String(posts[0]?.body), stderr).toContain('the-span');
  const licences = readFileSync(join(source, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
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

it('TEL-10 loads each SDK only when it is used, from its own files, and lets an idle process end', async () => {
  const { url, posts } = await receiver();
  const folder = project();
  // The source of every module that was loaded is in the inspector's list of scripts.
  const sdksLoadedBy = async (code: string) => {
    const {
      stdout,
      stderr,
      code: exit,
    } = await runWithTracing(
      `const { createTelemetry } = require('@tenon/tracing');
      (async () => {
        ${code};
        const session = new (require('node:inspector').Session)();
        session.connect();
        const files = [];
        session.on('Debugger.scriptParsed', ({ params }) => params.url.includes('/tracing/dist/') && files.push(params.url));
        session.post('Debugger.enable');
        const source = files.map((file) => require('node:fs').readFileSync(file.replace('file://', ''), 'utf8')).join();
        console.log(['ObservableRegistry', 'LogRecordImpl'].map((name) => source.includes(name)).join());
      })();`,
      folder,
    );
    expect(exit, stderr).toBe(0);
    return stdout.trim();
  };
  const settings = `'otel.exporter.otlp.endpoint': '${url}'`;
  expect(
    await sdksLoadedBy(
      `const traces = createTracing({ settings: { ${settings} } }); traces.tracer.startSpan('a').end(); await traces.close()`,
    ),
  ).toBe('false,false');
  expect(await sdksLoadedBy(`await createTelemetry({ settings: { ${settings}, 'otel.logs.exporter': 'none' } })`)).toBe(
    'true,false',
  );
  expect(
    await sdksLoadedBy(`const signals = await createTelemetry({ settings: { ${settings}, 'otel.blrp.schedule.delay': '1h' } });
      signals.logger.info('Sent'); await signals.flush(); signals.logger.info('Waiting')`),
  ).toBe('true,true');
  expect(posts.map(({ path }) => path).sort()).toEqual(['/v1/logs', '/v1/metrics', '/v1/traces']);
  expect(readFileSync(join(source, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toMatch(/sdk-logs \d.*sdk-metrics \d/s);
});

it('TRC-14 lets an idle process end while spans wait for their batch', async () => {
  const { code } = await runWithTracing(
    `const settings = { 'otel.traces.exporter': 'console', 'otel.bsp.schedule.delay': '1h' };
    createTracing({ settings }).tracer.startSpan('a').end();`,
  );
  expect(code).toBe(0);
});

/** Puts the API into `folder`, under another version. */
function copyApi(folder: string, version: string) {
  const [from, to] = [source, folder].map((it) => join(it, 'node_modules/@opentelemetry/api')) as [string, string];
  cpSync(join(from, 'build/src'), to, { recursive: true, filter: (file) => !/\.(map|ts)$/.test(file) });
  writeFileSync(join(to, 'package.json'), JSON.stringify({ version }));
  writeFileSync(join(to, 'version.js'), `exports.VERSION = '${version}';`);
}

it('TRC-52 reports a second copy of the API that the app has, that is loaded or that is registered', async () => {
  const folder = project();
  expect((await runWithTracing('createTracing()', folder)).stderr).toBe('');
  const app = join(folder, 'app');
  copyApi(app, '1.4.0');
  const both = /more than one copy of @opentelemetry\/api: 1\.9\.\d+ in .*; 1\.4\.0 in .*app.*npm dedupe/;
  expect((await runWithTracing('createTracing()', app)).stderr).toMatch(both);
  const other = `require('./app/node_modules/@opentelemetry/api')`;
  expect((await runWithTracing(`${other}; createTracing()`, folder)).stderr).toMatch(both);

  const registered = `${other}.trace.setGlobalTracerProvider({}); for (const file in require.cache) delete require.cache[file]`;
  for (const global of ['register', 'use']) {
    const { stderr } = await runWithTracing(`${registered}; createTracing({ global: '${global}' })`, folder);
    expect(stderr).toMatch(/1\.4\.0, which is registered.*TENON_TRACING_GLOBAL/s);
  }
});

it('TRC-57 warns of a gRPC package that is not tested, and refuses one that cannot work', async () => {
  const startWith = async (version: string, code: string) => {
    const folder = project();
    const place = join(folder, 'node_modules/@opentelemetry/otlp-grpc-exporter-base');
    mkdirSync(place);
    writeFileSync(join(place, 'package.json'), JSON.stringify({ version }));
    writeFileSync(join(place, 'index.js'), code);
    const settings = `{ 'otel.traces.exporter': 'otlp', 'otel.exporter.otlp.protocol': 'grpc' }`;
    return runWithTracing(`createTracing({ settings: ${settings} })`, folder);
  };
  const real = realpathSync(join(source, 'node_modules/@opentelemetry/otlp-grpc-exporter-base'));
  expect(await startWith('0.400.0', `module.exports = require(${JSON.stringify(real)})`)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('0.400.0 is newer'),
  });
  expect(await startWith('0.41.0', '')).toMatchObject({ code: 1, stderr: expect.stringContaining('0.41.0 is older') });
});
