import type { Schema, SchemaIssue, SchemaResult } from '../contract/schema.js';
import { hasMoreValuesThan } from './data-shape.js';

/** Up to here, a list of every fault is cheap. */
const MOST_VALUES_CHECKED_WHOLE = 5000;
/** zod's own `validate` passes this, but gives neither the output nor the issues. */
const STOP_EARLY = { abortEarly: true };

type ZodResult = { success: true; data: unknown } | { success: false; error: { issues: SchemaIssue[] } };

interface ZodSchema extends Schema {
  safeParse(value: unknown, context: object): ZodResult;
  safeParseAsync(value: unknown, context: object): Promise<ZodResult>;
}

/**
 * Validates what a stranger has sent. Each `{}` in a list lacks every required member, so the issues of a megabyte can
 * take gigabytes. Standard Schema has no way to stop early, and zod has none that its users could choose.
 */
export function validateInput(schema: Schema, value: unknown): SchemaResult<unknown> | Promise<SchemaResult<unknown>> {
  if (!hasMoreValuesThan(MOST_VALUES_CHECKED_WHOLE, value) || !isZod(schema)) {
    return schema['~standard'].validate(value);
  }
  try {
    return resultOf(schema.safeParse(value, STOP_EARLY));
  } catch {
    // This is how zod tells that a schema is asynchronous. A check that throws will throw again.
    return schema.safeParseAsync(value, STOP_EARLY).then(resultOf);
  }
}

function isZod(schema: Schema): schema is ZodSchema {
  return schema['~standard'].vendor === 'zod' && 'safeParse' in schema;
}

function resultOf(result: ZodResult): SchemaResult<unknown> {
  return result.success ? { value: result.data } : { issues: result.error.issues };
}
