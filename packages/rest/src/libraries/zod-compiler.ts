import type { Schema } from '@tenon/core';
import { afterReading } from '../server/real-timers.js';
import { type JsonWriter, jsonWriterFor } from './json-writer.js';
import { MOST_PARTS } from './structure.js';

export interface Output {
  readonly value: unknown;
  readonly issues?: undefined;
  /** It holds only as long as nobody changes the value. */
  readonly writeJson?: JsonWriter | undefined;
}

/** Gives the schema's output for a valid value. With `undefined`, ask the schema itself. */
export type Shortcut = (value: unknown) => Output | undefined;

interface Version {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
}

interface Compiled {
  safeParse(value: unknown, context: object): { success: boolean; data?: unknown };
}

interface ZodCore {
  readonly version: Version;
  readonly globalConfig: { readonly jitless?: boolean };
  compile?(schema: Schema, options: { strict: true }): Compiled;
}

/** The issues are not used, so the first is enough. */
const STOP_EARLY = { abortEarly: true };
/** zod's own functions, such as that of `trim()`, and those that word an issue. */
const HARMLESS = ['error', 'when', 'tx'];

/**
 * zod's compiled form of a schema checks a long list several times as fast. It is made after the first use, so that
 * neither the start nor the first answer waits. It only ever says yes: each issue comes from the schema as it was written.
 */
export function shortcutFor(schema: Schema, { isSent } = { isSent: false }): Shortcut {
  let compiled: Compiled | undefined;
  let writeJson: JsonWriter | undefined;
  let isAsked = !('_zod' in schema);
  function take(made: Compiled | undefined): void {
    compiled = made;
    if (made && isSent) writeJson = jsonWriterFor(schema);
  }
  return (value) => {
    if (compiled) {
      const result = compiled.safeParse(value, STOP_EARLY);
      return result.success ? { value: result.data, writeJson } : undefined;
    }
    if (!isAsked) afterReading(() => compile(schema).then(take));
    isAsked = true;
    return undefined;
  };
}

async function compile(schema: Schema): Promise<Compiled | undefined> {
  try {
    if (callsUsersCode(schema)) return undefined;
    // The comments, and the `try`, let each bundler pass over a package that is not installed.
    const zod = (await import(
      /* webpackIgnore: true */ /* turbopackIgnore: true */ 'zod/v4/core'
    )) as unknown as ZodCore;
    const isItsOwn = JSON.stringify(zod.version) === JSON.stringify(Object(schema)._zod.version);
    const compiled = isItsOwn && !zod.globalConfig.jitless ? zod.compile?.(schema, { strict: true }) : undefined;
    return typeof compiled?.safeParse === 'function' ? compiled : undefined;
  } catch {
    // There is no zod to be found from here, or it cannot compile this schema.
    return undefined;
  }
}

/** A refinement or a transform must run once for a value, and would run again after a shortcut that failed. */
function callsUsersCode(schema: Schema): boolean {
  const parts = new Set<object>([schema]);
  for (const part of parts) {
    const def: Record<string, unknown> = Object(part)._zod.def;
    if (def.check === 'custom') return true;
    // Reading a default would call the function that makes it.
    for (const name of Object.keys(def).filter((key) => key !== 'defaultValue' && !HARMLESS.includes(key))) {
      const member = def[name];
      if (typeof member === 'function') return true;
      const inner = name === 'shape' ? Object.values(Object(member)) : [member].flat();
      for (const each of inner) if (Object(each)._zod) parts.add(each as object);
      // Getters in a shape may make new schemas without end.
      if (parts.size > MOST_PARTS) return true;
    }
  }
  return false;
}
