import type { Problems } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import { type Check, FUNCTION, isNames, isRecord, mustBe } from './checks.js';
import { ALGORITHMS, type Algorithm } from './keys/algorithms.js';
import type { OptionName, VerifierOptions } from './options.js';
import { VERIFIER } from './settings.js';

const WITHOUT_A_KEY: Readonly<Record<Exclude<OptionName, keyof typeof VERIFIER.rows>, { option: Check }>> = {
  issuers: { option: mustBe('a list of objects', (value) => Array.isArray(value) && value.every(isRecord)) },
  algorithm: {
    option: mustBe(`one of: ${ALGORITHMS.join(', ')}. For several, use "algorithms"`, (value) =>
      ALGORITHMS.includes(value as Algorithm),
    ),
  },
  groupsOf: { option: FUNCTION },
  roleMapping: {
    option: mustBe(
      'an object with a list of roles for each group',
      (value) => isRecord(value) && Object.values(value).every(isNames),
    ),
  },
  clock: { option: FUNCTION },
  logger: {
    option: mustBe("a logger of pino's shape", (value) =>
      ['debug', 'warn', 'error'].every((level) => typeof Object(value)[level] === 'function'),
    ),
  },
};

const RULES = { ...VERIFIER.rows, ...WITHOUT_A_KEY };

export function noteBadOption(problems: Problems, where: string, message: string): false {
  problems.add({ code: 'TENON_JWT_BAD_OPTION', where, message });
  return false;
}

/** Gives the options that are sound, and notes all others. An unknown one may be a check that would never be made. */
export function soundOptions(
  options: VerifierOptions,
  naming: (option: string) => string,
  problems: Problems,
  known: readonly string[] = Object.keys(RULES),
): VerifierOptions {
  const sound = Object.entries(options).filter(([name, value]) => {
    if (value === undefined) return false;
    if (!known.includes(name)) {
      return noteBadOption(problems, naming(name), 'There is no such option. Check its spelling, or remove it.');
    }
    try {
      RULES[name as OptionName].option(value);
      return true;
    } catch (error) {
      return noteBadOption(problems, naming(name), messageOf(error));
    }
  });
  return Object.fromEntries(sound);
}
