/** An exporter that writes each span as a line of JSON. */
export const printer = (exporter) => ({
  export(spans, done) {
    for (const span of spans) {
      const { traceId, spanId } = span.spanContext();
      const parentId = span.parentSpanContext?.spanId ?? span.parentSpanId;
      const scope = (span.instrumentationScope ?? span.instrumentationLibrary).name;
      const { name, kind, attributes } = span;
      console.log(JSON.stringify({ exporter, traceId, spanId, parentId, scope, name, kind, attributes }));
    }
    done({ code: 0 });
  },
  shutdown: async () => {},
});
