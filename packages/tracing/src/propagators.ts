import { isSpanContextValid, propagation, type TextMapPropagator, trace } from '@opentelemetry/api';
import { CompositePropagator, W3CBaggagePropagator } from '@opentelemetry/core';
import { AWSXRayPropagator } from '@opentelemetry/propagator-aws-xray';
import { B3InjectEncoding, B3Propagator } from '@opentelemetry/propagator-b3';
import { JaegerPropagator } from '@opentelemetry/propagator-jaeger';
import { OTTracePropagator } from '@opentelemetry/propagator-ot-trace';
import type { Keys } from './keys.js';
import type { Choices, TracingModuleOptions } from './options.js';
import { SDK } from './sdk/settings.js';
import { choices } from './values.js';
import { traceContext } from './w3c/trace-context.js';

const BUILT_IN: Choices<TextMapPropagator> = {
  tracecontext: () => traceContext,
  baggage: () => new W3CBaggagePropagator(),
  b3: () => new B3Propagator({ injectEncoding: B3InjectEncoding.SINGLE_HEADER }),
  b3multi: () => new B3Propagator({ injectEncoding: B3InjectEncoding.MULTI_HEADER }),
  jaeger: () => checkingIds(new JaegerPropagator()),
  xray: () => new AWSXRayPropagator(),
  ottrace: () => new OTTracePropagator(),
};

/** With `isBesideSdk`, that SDK's formats are used too, unless the key lists others. */
export function propagatorOf(keys: Keys, options: TracingModuleOptions, isBesideSdk: boolean): TextMapPropagator {
  const factories = { ...BUILT_IN, ...options.propagators };
  const namesIn = choices(Object.keys(factories), 'propagators', (message) => keys.warn('otel.propagators', message));
  const create = (text: string): TextMapPropagator[] | undefined =>
    namesIn(text)?.flatMap((name) => factories[name]?.(keys.settings.get) ?? []);
  const listed = SDK.get('propagators', keys, create) ?? [];
  const propagators = isBesideSdk && !SDK.keyOf('propagators', keys) ? [propagation, ...listed] : listed;
  const propagator = new CompositePropagator({ propagators });
  return options.customize?.propagator?.(propagator) ?? propagator;
}

/** The Jaeger propagator takes any text for an id, and would so displace a valid parent from another format. */
function checkingIds(propagator: TextMapPropagator): TextMapPropagator {
  return {
    fields: () => propagator.fields(),
    inject: (context, carrier, setter) => propagator.inject(context, carrier, setter),
    extract(before, carrier, getter) {
      const after = propagator.extract(before, carrier, getter);
      const ids = trace.getSpanContext(after);
      if (!ids || isSpanContextValid(ids)) return after;
      const earlier = trace.getSpan(before);
      return earlier ? trace.setSpan(after, earlier) : trace.deleteSpan(after);
    },
  };
}
