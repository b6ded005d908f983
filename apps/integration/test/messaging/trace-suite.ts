import { tracing } from '@tenon/tracing';
import { expect, it } from 'vitest';
import { type Harness, setUp } from '../../../../packages/messaging/test/brokers/channels.js';
import { recorder } from '../support/spans.js';

/** What a connector that carries headers must do. */
export function traceSuite(harness: Harness): void {
  it('MSG-34 carries the trace from the sender to the consumer', async (test) => {
    const { receiver, sender } = await setUp(harness, test);
    const { tracerProvider, finished } = recorder();
    await receiver(() => {}, { modules: [tracing({ tracerProvider })] });
    await (await sender({ modules: [tracing({ tracerProvider })] })).sendAll(['traced']);
    const spans = await finished(2);
    const [sent, processed] = ['send out', 'process in'].map((name) => spans.find((span) => span.name === name)!);
    expect(processed!.spanContext().traceId).toBe(sent!.spanContext().traceId);
    expect(processed!.parentSpanContext?.spanId).toBe(sent!.spanContext().spanId);
  });
}
