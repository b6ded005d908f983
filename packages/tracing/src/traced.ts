import { isSpanContextValid, type SpanKind, type SpanOptions, trace } from '@opentelemetry/api';
import {
  type Interceptor,
  InterceptorPriorities,
  type InterceptorUse,
  interceptor,
  type Site,
  type Token,
  token,
} from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import { attributesOf } from './attributes.js';
import { recordFailure } from './failure.js';
import { badOption } from './options.js';
import type { Spans } from './spans.js';

/** Describes the span that `@Traced` or `wrap` makes for each call. */
export interface TracedOptions {
  /**
   * The span's name. The default is `<Class>.<method>`, or the function's. On a class, it replaces the class's part.
   */
  readonly name?: string;
  /** OpenTelemetry's kind of span. The default is `SpanKind.INTERNAL`. */
  readonly kind?: SpanKind;
  /** The attribute name for each argument, by position. An argument without one is not recorded. */
  readonly args?: readonly (string | undefined)[];
  /**
   * How the span relates to the current one. The default is `child`. `followsFrom` stays in the trace and adds a link,
   * for work that its caller does not wait for. `newTrace` starts a trace, and links back.
   */
  readonly relation?: 'child' | 'followsFrom' | 'newTrace';
  /** `false` leaves a method out, though its class is traced. */
  readonly enabled?: boolean;
}

/** There are none in an app without the module, or with tracing switched off. */
export const SpansIfAny: Token<Spans | undefined> = token('SpansIfAny', { create: () => undefined });

/**
 * Runs each call of a method, or of every method of a class, in a span of its own, and records an error that it throws.
 * It does nothing unless an app with `tracing()` made the object.
 *
 * @example
 * class Orders {
 *   \@Traced({ args: ['order.id'] })
 *   async ship(id: string) {}
 * }
 */
export function Traced(options: TracedOptions = {}): Interceptor {
  return tracedBy((site) => site.app?.get(SpansIfAny), options, 'tracing');
}

export function tracedBy(
  spansFor: (site: Site) => Spans | undefined,
  options: TracedOptions,
  module?: string,
): Interceptor {
  return interceptor({
    name: 'tenon.tracing.Traced',
    priority: InterceptorPriorities.tracing,
    options,
    module,
    bind(site: Site, { level }: InterceptorUse) {
      requireKnownOptions(options, ['name', 'kind', 'args', 'relation', 'enabled'], badOption);
      const { kind, args = [], relation = 'child', enabled = true } = options;
      if (!['child', 'followsFrom', 'newTrace'].includes(relation)) {
        throw badOption('"relation" must be child, followsFrom or newTrace.');
      }
      const spans = enabled && spansFor(site);
      if (!spans) return undefined;
      const name = level === 'class' && options.name ? `${options.name}.${site.method}` : (options.name ?? site.name);
      const recorded = args.flatMap((attribute, index) => (attribute ? [{ attribute, index }] : []));
      return (call) => {
        const attributes = attributesOf(recorded.map(({ attribute, index }) => [attribute, call.args[index]]));
        const related = relation === 'child' ? undefined : linkToCurrent(spans, relation === 'newTrace');
        return spans.startActiveSpan(name, { kind, attributes, ...related }, (span) => {
          const succeed = (value: unknown): unknown => {
            span.end();
            return value;
          };
          const fail = (error: unknown): never => {
            recordFailure(span, error);
            span.end();
            throw error;
          };
          try {
            const result = call.proceed();
            // Other thenables are left alone: calling `then` on a query builder would run the query.
            return result instanceof Promise ? result.then(succeed, fail) : succeed(result);
          } catch (error) {
            return fail(error);
          }
        });
      };
    },
  });
}

function linkToCurrent(spans: Spans, root: boolean): SpanOptions {
  const context = trace.getSpanContext(spans.active());
  // The attribute is how OpenTelemetry says "follows from", and what Jaeger reads.
  const attributes = root ? {} : { 'opentracing.ref_type': 'follows_from' };
  return { root, links: context && isSpanContextValid(context) ? [{ context, attributes }] : [] };
}
