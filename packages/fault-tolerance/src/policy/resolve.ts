import { parse, type Settings } from '@tenon/core';
import { FaultToleranceDefinitionError } from '../errors.js';
import { HTTP_DEFAULTS } from '../http/parts.js';
import { conflictsIn, misplacementOf } from './conflicts.js';
import { enabledKeys, parameterKeys, parametersOf } from './keys.js';
import { type Parameter, UNITS } from './parameters.js';
import { type Declaration, PARAMETERS, type Policy, type PolicyName, RETRY_PARTS, type Target } from './policy.js';

/** The parameter that may stand for the whole options object, as in `Timeout(500)`. */
const SHORT_FORMS: Partial<Record<PolicyName, string>> = {
  Timeout: 'value',
  Bulkhead: 'value',
  RateLimit: 'value',
  Fallback: 'handler',
  CustomBackoff: 'value',
  BeforeRetry: 'handler',
};

interface Reading {
  readonly target: Target;
  readonly settings: Settings;
  readonly problems: string[];
}

/**
 * Lays the settings over what the code declares, and judges the result.
 * @throws {FaultToleranceDefinitionError} with every fault.
 */
export function resolvePolicy(target: Target, settings: Settings): Policy {
  const problems: string[] = [];
  const reading: Reading = { target, settings, problems };
  const policy: Partial<Record<PolicyName, object>> = {};
  for (const declaration of target.declarations) {
    const misplacement = misplacementOf(declaration, target);
    if (misplacement) {
      problems.push(misplacement);
    } else if (isEnabled(reading, declaration)) {
      const before = problems.length;
      const values = readPolicy(reading, declaration);
      if (problems.length === before) policy[declaration.policy] = values;
    }
  }
  if (!policy.Retry) for (const part of RETRY_PARTS) delete policy[part];
  if (Object.keys(policy).join() === 'HttpPolicy') delete policy.HttpPolicy;
  problems.push(...conflictsIn(policy as Policy, target));
  if (problems.length > 0) throw new FaultToleranceDefinitionError(target.name, problems);
  return policy as Policy;
}

function firstSet(settings: Settings, keys: readonly string[]): { key: string; text: string } | undefined {
  for (const key of keys) {
    const text = settings.get(key);
    if (text !== undefined) return { key, text };
  }
  return undefined;
}

function isEnabled({ target, settings, problems }: Reading, declaration: Declaration): boolean {
  const setting = firstSet(settings, enabledKeys(target, declaration));
  try {
    return !setting || parse.boolean(setting.text);
  } catch {
    problems.push(`"${setting?.key}" must be true or false.`);
    return true;
  }
}

function readPolicy(reading: Reading, declaration: Declaration): object {
  const { policy, options = {} } = declaration;
  if (policy === 'HttpPolicy' && declaration.options !== undefined) {
    reading.problems.push(
      'HttpPolicy takes no options. To change a part, put a Retry, CircuitBreaker or Timeout beside it.',
    );
    return {};
  }
  const short = SHORT_FORMS[policy];
  const isObject = typeof options === 'object' && options !== null;
  if (!isObject && !(short && options !== null)) {
    reading.problems.push(`${policy} takes an object of options.`);
    return {};
  }
  const given = new Map<string | undefined, unknown>(isObject ? Object.entries(options) : [[short, options]]);
  const known = Object.keys(PARAMETERS[policy]);
  for (const name of [...given.keys()].filter((name) => !known.includes(String(name)))) {
    reading.problems.push(`${policy} has no parameter "${name}". It has: ${known.join(', ')}.`);
  }
  const isHttp = reading.target.declarations.some((other) => other.policy === 'HttpPolicy');
  const defaults = isHttp ? HTTP_DEFAULTS[policy] : undefined;
  return Object.fromEntries(
    parametersOf(policy).map(([name, parameter]) => {
      const inCode = given.get(name) ?? defaults?.[name] ?? parameter.byDefault;
      return [name, readParameter(reading, declaration, name, parameter, inCode)];
    }),
  );
}

function readParameter(
  { target, settings, problems }: Reading,
  declaration: Declaration,
  name: string,
  { expected, unitKey, fromText, accept }: Parameter<unknown>,
  inCode: unknown,
): unknown {
  const setting = fromText && firstSet(settings, parameterKeys(target, declaration, name));
  const unit = unitKey ? firstSet(settings, parameterKeys(target, declaration, unitKey)) : undefined;
  const unitMs = unit ? UNITS.get(unit.text.trim().toUpperCase()) : 1;
  if (!unitMs) return void problems.push(`"${unit?.key}" must be one of ${[...UNITS.keys()].join(', ')}.`);
  try {
    const value = accept(setting ? fromText(setting.text, unit !== undefined) : inCode, unitMs);
    if (value !== undefined) return value;
  } catch {
    // Text that does not parse gets the same message as a value out of range.
  }
  problems.push(`${declaration.policy}/${name} must be ${expected}.${setting ? ` Correct "${setting.key}".` : ''}`);
  return undefined;
}
