import type { Problems, Settings } from '@tenon/core';
import type { SettingsSource, SettingsTable } from '@tenon/core/support';
import { variableOf } from '@tenon/core/support';
import { type IssuerOptions, type Naming, optionName, type VerifierOptions } from './options.js';
import { ISSUER, VERIFIER } from './settings.js';
import { PUBLISHING, SIGNER } from './signing/settings.js';

/** The options in code, outranked by settings. */
export function readOptions(
  settings: Settings,
  inCode: VerifierOptions,
  problems: Problems,
): { options: VerifierOptions; naming: Naming } {
  const present = [...settings.keys()].filter(
    (key) => /^(mp|smallrye|tenon)\.jwt\./.test(key) && problems.attempt(key, () => settings.get(key)) !== undefined,
  );
  const names = new Set(present.flatMap((key) => /^tenon\.jwt\.issuers\.([a-z\d]+)\./.exec(key)?.[1] ?? []));
  const sources = [...names].map((name) => ({ settings, problems, names: { name } }));
  const [ownKeys, issuerKeys] = [keysByOption(VERIFIER), sources.map((source) => keysByOption(ISSUER, source))];
  const signingKeys = [SIGNER, PUBLISHING].flatMap(({ rows }) => Object.values(rows).map(({ key }) => key));
  refuseUnknown(present, [...[ownKeys, ...issuerKeys].flatMap((keys) => [...keys.values()]), ...signingKeys], problems);

  const set = VERIFIER.overrides({ settings, problems }) as VerifierOptions;
  if (sources.length > 0) set.issuers = sources.map((source) => ISSUER.overrides(source) as IssuerOptions);
  // A key from the settings replaces the one in code, whichever way each is given.
  const hasKey = set.publicKey || set.keyLocation || set.discovery;
  const replaced = hasKey ? { publicKey: undefined, keyLocation: undefined, discovery: undefined } : {};
  if (set.algorithms) set.algorithm = undefined;
  if (present.includes(VERIFIER.keysOf('decryptAlgorithm')[0]))
    Object.assign(replaced, { decryptAlgorithm: undefined });
  return {
    options: { ...inCode, ...replaced, ...set },
    naming: (option, index) =>
      (index === undefined ? ownKeys : issuerKeys[index])?.get(option) ?? optionName(option, index),
  };
}

function keysByOption(table: Pick<SettingsTable, 'options' | 'keysOf'>, source?: SettingsSource): Map<string, string> {
  return new Map(table.options.map((option) => [option, table.keysOf(option, source)[0]]));
}

/** SmallRye's older keys, and those that do the same now. */
const SMALLRYE_TWINS = new Map([
  ['smallrye.jwt.verify.algorithm', 'mp.jwt.verify.publickey.algorithm'],
  ['smallrye.jwt.verify.aud', 'mp.jwt.verify.audiences'],
  ['smallrye.jwt.verify.key.location', 'mp.jwt.verify.publickey.location'],
  ['smallrye.jwt.expiration.grace', 'mp.jwt.verify.clock.skew'],
  ['smallrye.jwt.token.header', 'mp.jwt.token.header'],
  ['smallrye.jwt.token.cookie', 'mp.jwt.token.cookie'],
  ['smallrye.jwt.decrypt.key.location', 'mp.jwt.decrypt.key.location'],
  ['smallrye.jwt.decrypt.algorithm', 'mp.jwt.decrypt.key.algorithm'],
]);

/** Whoever sets such a key expects a protection that would be missing. */
function refuseUnknown(present: readonly string[], known: readonly string[], problems: Problems): void {
  // An environment variable is listed with dots where its key has dashes.
  const spellings = new Set([...known, ...known.map((key) => key.replaceAll('-', '.'))]);
  for (const key of present.filter((one) => !spellings.has(one))) {
    const plain = key.toLowerCase().replace(/[^a-z\d]/g, '');
    const near =
      SMALLRYE_TWINS.get(key) ?? known.find((one) => [plain, `${plain}s`].includes(one.replace(/[.-]/g, '')));
    const fix = near ? `Did you mean ${near}?` : 'Check its spelling, or unset it.';
    const message = `There is no such key (as a variable, ${variableOf(key)}). ${fix}`;
    problems.add({ code: 'TENON_JWT_UNKNOWN_KEY', where: key, message });
  }
}
