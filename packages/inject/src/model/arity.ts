import { EventEmitter } from 'node:events';
import type { Class } from '@tenon/core';
import { lineageOf, originalOf } from '@tenon/core/support';
import { nameOfKey } from '../keys.js';

const sourceOf = (type: Class): string => Function.prototype.toString.call(originalOf(type));

/**
 * Whether a subclass hands its arguments on unseen. Only its source tells: `length` is 0 both without a constructor
 * and with one that takes nothing. Compilers write a forwarding one for fields and decorators.
 */
function forwards(type: Class): boolean {
  const source = sourceOf(type);
  if (!/^class\b/.test(source)) return false;
  const rest = /constructor\s*\(\s*\.\.\.\s*([\w$]+)\s*\)/.exec(source)?.[1];
  const calls = [...source.matchAll(/super\s*\(([^)]*)\)/g)].map(([, args = '']) => args.replace(/\s/g, ''));
  return calls.every((args) => args === '...arguments' || args === `...${rest}`);
}

/** The language's classes, and Node's emitters and streams, count parameters that are optional. */
function isBuiltIn(type: Class): boolean {
  const source = sourceOf(type);
  if (/^class\b/.test(source)) return false;
  return source.includes('[native code]') || type === EventEmitter || type.prototype instanceof EventEmitter;
}

/** Says so if a constructor would get `undefined` for a parameter that its class's inject list lacks. */
export function missingArguments(type: Class, listed: number): string | undefined {
  const lineage = lineageOf(type);
  const depth = lineage.findIndex((one, index) => one.length > 0 || index === lineage.length - 1 || !forwards(one));
  const taker = lineage[depth] as Class;
  if (taker.length <= listed) return undefined;
  const counts = `takes ${taker.length} and its inject list has ${listed}`;
  const fix = 'List each parameter in @Inject(...) or "static inject"';
  if (depth === 0) return `Its constructor ${counts}. ${fix}.`;
  const wantsNone = listed === 0 && lineage.slice(0, depth).some((one) => Object.hasOwn(one, 'inject'));
  if (wantsNone || isBuiltIn(taker)) return undefined;
  const inherited = `It inherits the constructor of ${nameOfKey(taker)}, which ${counts}`;
  return `${inherited}. ${fix}; if it needs none, say so with an empty @Inject().`;
}
