import {
  ActiveConsole,
  type App,
  ClientFilters,
  DecoratorReaders,
  Inspectors,
  type Module,
  ServerFilters,
  SpanFactory,
} from '@tenon/core';
import { type Assembly, assemble } from './assemble.js';
import { eventAttributes } from './attributes.js';
import { filterOf } from './http/adapters.js';
import { createClientFilter } from './http/client.js';
import { hidingFromInstrumentation } from './http/sending.js';
import { SpanFeed, spansInspector } from './inspector.js';
import { checkOptions, type TracingModuleOptions } from './options.js';
import { Exporting, hostOf, TracingOptionsIfAny } from './shared.js';
import { spanFactoryOf } from './span-factory.js';
import type { Spans } from './spans.js';
import { CurrentBaggage, CurrentSpan, Tracer } from './tokens.js';
import { SpansIfAny } from './traced.js';
import { Tracing, tracingOf } from './tracing.js';

/**
 * The module that traces routes, REST clients and `@Traced` methods. It exports no spans until an endpoint or an
 * exporter is set.
 *
 * @example
 * createApp({
 *   modules: [rest({ resources }), tracing()],
 *   defaults: { 'otel.exporter.otlp.endpoint': 'http://localhost:4318' },
 * });
 */
export function tracing(options: TracingModuleOptions = {}): Module {
  return {
    name: 'tracing',
    declare(setup) {
      checkOptions(options);
      const { app } = setup;
      const feed = new SpanFeed();
      let assembly: Assembly | undefined;
      // Made on first use, since another module may plan before this one does.
      const parts = (): Assembly => {
        assembly ??= configure(app, options, feed);
        return assembly;
      };
      setup.provide(TracingOptionsIfAny, () => options);
      setup.provide(Tracing, () => tracingOf(parts()));
      setup.provide(Tracer, () => parts().spans);
      setup.provide(CurrentSpan, () => parts().spans.liveSpan);
      setup.provide(CurrentBaggage, () => parts().spans.liveBaggage);
      setup.provide(SpansIfAny, () => parts().running && parts().spans);
      setup.provide(SpanFactory, () => {
        const { spans, running } = parts();
        if (!running) return SpanFactory.create?.(app) as SpanFactory;
        return spanFactoryOf(spans, running.rules.propagator, running.isConventional);
      });
      setup.add(DecoratorReaders, () => [{ module: 'tracing' }]);
      setup.add(ServerFilters, () => {
        const { running } = parts();
        return running ? [filterOf(running.serve)] : [];
      });
      setup.add(ClientFilters, () => {
        const { spans, running } = parts();
        return running ? [createClientFilter(spans, running.rules), hidingFromInstrumentation] : [];
      });
      setup.add(Inspectors, () => [spansInspector(app, feed, parts)]);
      setup.onStart('plan', () => {
        const { spans, running } = parts();
        if (!running) return;
        // Registered this early, it runs after services and connections have closed, and so flushes their last spans.
        if (app.has(Exporting)) app.get(Exporting).closers.push(running.close);
        else setup.onStop(running.close);
        setup.onStop(recordEvents(app, spans));
      });
      setup.onStart('connections', () => parts().running?.open());
    },
  };
}

function configure(app: App, options: TracingModuleOptions, processor: SpanFeed): Assembly {
  const active = app.get(ActiveConsole);
  return assemble({ ...hostOf(app), console: active && { ...active, processor } }, options);
}

function recordEvents(app: App, spans: Spans): () => void {
  return app.events.onAny((name, event) => {
    const span = spans.currentSpan();
    if (span.isRecording()) span.addEvent(name, eventAttributes(event));
  });
}
