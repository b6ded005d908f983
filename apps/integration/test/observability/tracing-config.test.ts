import { buffer } from 'node:stream/consumers';
import { config } from '@tenon/config';
import { Tracing, tracing } from '@tenon/tracing';
import { listen, startApp } from 'test-support/apps';
import { afterEach, expect, it, vi } from 'vitest';

afterEach(() => void vi.unstubAllEnvs());

async function exportOne(defaults: object, modules = [tracing()]) {
  const app = await startApp(modules, defaults);
  app
    .get(Tracing)
    .tracer.startSpan('a', { attributes: { text: 'whole' } })
    .end();
  await app.stop();
}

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
