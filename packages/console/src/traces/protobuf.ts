import protobuf from 'protobufjs';
import { badRequest } from '../http/reply.js';

/** Two bytes can stand for a message, which takes a hundred times as many in memory. */
const MAX_FIELDS = 500_000;

/** The fields of OTLP that the console reads or writes, under their names in its JSON encoding. */
const SCHEMA = `
  syntax = "proto3";
  message Request { repeated ResourceSpans resourceSpans = 1; }
  message ResourceSpans { Resource resource = 1; repeated ScopeSpans scopeSpans = 2; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeSpans { repeated Span spans = 2; }
  message Span {
    bytes traceId = 1; bytes spanId = 2; bytes parentSpanId = 4; string name = 5; int32 kind = 6;
    fixed64 startTimeUnixNano = 7; fixed64 endTimeUnixNano = 8;
    repeated KeyValue attributes = 9; repeated Event events = 11; Status status = 15;
  }
  message Event { fixed64 timeUnixNano = 1; string name = 2; repeated KeyValue attributes = 3; }
  message Status { string message = 2; int32 code = 3; }
  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string stringValue = 1; bool boolValue = 2; int64 intValue = 3; double doubleValue = 4;
      ArrayValue arrayValue = 5; KeyValueList kvlistValue = 6; bytes bytesValue = 7;
    }
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }
  message Response { PartialSuccess partialSuccess = 1; }
  message PartialSuccess { int64 rejectedSpans = 1; string errorMessage = 2; }
`;

export interface Codec {
  decode(body: Buffer): Record<string, unknown>;
  encode(response: object): Uint8Array | string;
}

export function protobufCodec(): Codec {
  const { root } = protobuf.parse(SCHEMA);
  const [request, response] = [root.lookupType('Request'), root.lookupType('Response')];
  return {
    decode: (body) => request.toObject(request.decode(countingReader(body)), { longs: String }),
    encode: (message) => response.encode(message).finish(),
  };
}

/** Each field begins with a tag. */
function countingReader(body: Buffer): protobuf.Reader {
  const reader = protobuf.Reader.create(body);
  const readTag = reader.tag.bind(reader);
  let count = 0;
  reader.tag = () => {
    if (++count > MAX_FIELDS)
      throw badRequest(413, `The body may have ${MAX_FIELDS} fields at most. Send less at a time.`);
    return readTag();
  };
  return reader;
}
