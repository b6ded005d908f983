import { isSpanContextValid, type TextMapPropagator, trace } from '@opentelemetry/api';
import { CompositePropagator, W3CBaggagePropagator, W3CTraceContextPropagator } from '@opentelemetry/core';
import { AWSXRayPropagator } from '@opentelemetry/propagator-aws-xray';
import { B3InjectEncoding, B3Propagator } from '@opentelemetry/propagator-b3';
import { JaegerPropagator } from '@opentelemetry/propagator-jaeger';
import { OTTracePropagator } from '@opentelemetry/propagator-ot-trace';
import { type Keys, someOf } from './keys.js';
import type { Choices, TracingModuleOptions } from './options.js';
import { SDK } from './sdk/settings.js';

const BUILT_IN: Choices<TextMapPropagator> = {
  tracecontext: () => new W3CTraceContextPropagator(),
  baggage: () => new W3CBaggagePropagator(),
  b3: () => new B3Propagator({ injectEncoding: B3InjectEncoding.SINGLE_HEADER }),
  b3multi: () => new B3Propagator({ injectEncoding: B3InjectEncoding.MULTI_HEADER }),
  jaeger: () => checkingIds(new JaegerPropagator()),
  xray: () => new AWSXRayPropagator(),
  ottrace: () => new OTTracePropagator(),
};

export function propagatorOf(keys: Keys, options: TracingModuleOptions): TextMapPropagator {
  const choices = { ...BUILT_IN, ...options.propagators };
  const create = (text: string): TextMapPropagator[] =>
    someOf(Object.keys(choices))(text).flatMap((name) => choices[name]?.(keys.settings.get) ?? []);
  const propagators = SDK.get('propagators', keys, create);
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
