import type { Encodings, JsonSchema, Logger, Schema } from '@tenon/core';
import type { DeclaredTypes } from '../endpoint-options.js';
import { outlineOf } from '../libraries/outline.js';
import { describeSchema } from '../schemas.js';

interface Fields {
  readonly where: string;
  readonly member: string;
  readonly schema: Schema;
  readonly declared: DeclaredTypes | undefined;
  /** Whether the text of a field may be JSON, as in a multipart body. */
  readonly takesJson?: boolean;
  readonly encodings?: Encodings['query'];
}

/** Describes a schema of parameters or of a form, by its JSON Schema form or else by what its library shows. */
export function describeFields(fields: Fields, logger: Logger): JsonSchema {
  const { where, member, schema, declared, takesJson, encodings } = fields;
  const described = describeSchema(member, schema);
  if ('jsonSchema' in schema['~standard']) return described;
  const outline = outlineOf(schema, Object.keys(declared ?? {}), takesJson ?? false, Object.keys(encodings ?? {}));
  if (!outline && !declared) {
    const fix = `Give it Standard JSON Schema, or state the types in "server.types.${member}", where {} means all text`;
    logger.warn({ endpoint: where }, `The types in "${member}" are unknown, so its schema gets text alone. ${fix}`);
  }
  return outline ?? described;
}
