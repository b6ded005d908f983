import { inspect } from 'node:util';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import type { Dialect } from '@tenon/data';
import { data, dataSource, sql } from '@tenon/data';
import { health } from '@tenon/health';
import { metrics } from '@tenon/metrics';
import { HttpServer, implement, rest } from '@tenon/rest';
import { tracing } from '@tenon/tracing';
import { startApp } from 'test-support/apps';
import { expect, it } from 'vitest';
import { recorder } from '../support/spans.js';
import { add, Db, Items, migrations, namesIn, patient, type sharedServer } from './shop.js';

export function observedSuite(dialect: Dialect, { emptyDatabase }: ReturnType<typeof sharedServer>): void {
  it(`DAT-7 checks, measures and traces ${dialect}, with no value anywhere`, async (test) => {
    const { tracerProvider, finished } = recorder();
    const items = implement(Items, {
      async add() {
        await add(app.get(Db), 'hush');
        await sql`insert into item (id, name) values (${'hush'}, ${'x'})`.execute(app.get(Db)).catch(() => {});
      },
    });
    const source = data({ url: await emptyDatabase(test, dialect), migrations, ...patient });
    const app = await startApp([
      source,
      rest({ resources: [items] }),
      health({ timeout: 100_000 }),
      metrics(),
      tracing({ tracerProvider }),
    ]);
    const { url } = app.get(HttpServer);

    await fetch(`${url}/items`, { method: 'POST' });

    const [good, bad, request] = await finished(3);
    expect(good).toMatchObject({
      name: 'insert default',
      kind: SpanKind.CLIENT,
      parentSpanContext: { spanId: request!.spanContext().spanId },
      attributes: { 'db.query.text': expect.stringMatching(/^insert into "item" \("name"\) values \((\$1|\?)\)$/) },
    });
    expect(bad!.status.code).toBe(SpanStatusCode.ERROR);
    expect(
      inspect(
        [good, bad].map((span) => [span!.attributes, span!.events, span!.status]),
        { depth: 10 },
      ),
    ).not.toContain('hush');
    expect(await (await fetch(`${url}/health/ready`)).json()).toEqual({
      status: 'UP',
      checks: [{ name: 'datasource', status: 'UP' }],
    });

    const figures = await app.get(dataSource()).transaction(async () => {
      await namesIn(app.get(Db));
      return (await fetch(`${url}/metrics`)).text();
    });
    expect(figures).toMatch(/^db_client_connection_count\{.*state="used".*\} 1$/m);
    expect(figures).toMatch(/^db_client_connection_max\{.*datasource="default".*\} 10?$/m);
    expect(figures).toMatch(/^db_client_connection_pending_requests\{.*\} 0$/m);
    for (const outcome of ['success', 'failure']) {
      expect(figures).toMatch(
        new RegExp(`^db_client_operation_duration_seconds_count\\{.*"insert".*"${outcome}".*\\} 1$`, 'm'),
      );
    }
  });
}
