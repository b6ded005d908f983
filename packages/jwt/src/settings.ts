import { type Problems, parse, readSetting, type Settings } from '@tenon/core';
import { type IssuerOptions, type Naming, type OptionName, optionName, type VerifierOptions } from './options.js';

type Keys = { readonly [Name in OptionName]?: readonly [key: string, convert: (text: string) => unknown] };

// A properties file keeps the spaces at the end of a line, where nobody sees them.
const trim = (text: string): string => text.trim();

// No key has a hyphen or a capital, so each is also the dotted form of its environment variable.
const KEYS: Keys = {
  publicKey: ['mp.jwt.verify.publickey', trim],
  keyLocation: ['mp.jwt.verify.publickey.location', trim],
  algorithm: ['mp.jwt.verify.publickey.algorithm', trim],
  issuer: ['mp.jwt.verify.issuer', trim],
  audiences: ['mp.jwt.verify.audiences', parse.list],
  clockSkewSeconds: ['mp.jwt.verify.clock.skew', parse.int],
  tokenAgeSeconds: ['mp.jwt.verify.token.age', parse.int],
  decryptKeyLocation: ['mp.jwt.decrypt.key.location', trim],
  decryptAlgorithm: ['mp.jwt.decrypt.key.algorithm', trim],
  header: ['mp.jwt.token.header', trim],
  cookie: ['mp.jwt.token.cookie', trim],
  groupsPath: ['smallrye.jwt.path.groups', trim],
  discovery: ['tenon.jwt.discovery', parse.boolean],
  realm: ['tenon.jwt.realm', trim],
  cacheSize: ['tenon.jwt.cache-size', parse.int],
  keyGraceSeconds: ['tenon.jwt.key-grace', parse.int],
  resourceDirectory: ['tenon.resource-directory', trim],
};

function keysOfIssuer(name: string): Keys {
  const prefix = `tenon.jwt.issuers.${name}`;
  return {
    issuer: [`${prefix}.issuer`, trim],
    publicKey: [`${prefix}.publickey`, trim],
    keyLocation: [`${prefix}.publickey.location`, trim],
    algorithm: [`${prefix}.publickey.algorithm`, trim],
    discovery: [`${prefix}.discovery`, parse.boolean],
    audiences: [`${prefix}.audiences`, parse.list],
    groupsPath: [`${prefix}.path.groups`, trim],
  };
}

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
  const tables = [...names].map(keysOfIssuer);
  refuseUnknown(present, [KEYS, ...tables], problems);

  const set = read(settings, KEYS, problems);
  if (tables.length > 0) set.issuers = tables.map((table) => read(settings, table, problems) as IssuerOptions);
  // A key from the settings replaces the one in code, whichever way each is given.
  const hasKey = set.publicKey || set.keyLocation || set.discovery;
  const replaced = hasKey ? { publicKey: undefined, keyLocation: undefined, discovery: undefined } : {};
  return {
    options: { ...inCode, ...replaced, ...set },
    naming: (option, index) =>
      (index === undefined ? KEYS : tables[index])?.[option as OptionName]?.[0] ?? optionName(option, index),
  };
}

function read(settings: Settings, table: Keys, problems: Problems): VerifierOptions {
  const entries = Object.entries(table).flatMap(([option, [key, convert]]) => {
    const value = problems.attempt(key, () => readSetting(settings, key, convert));
    return value === undefined ? [] : [[option, value]];
  });
  return Object.fromEntries(entries);
}

/** Whoever sets such a key expects a protection that would be missing. */
function refuseUnknown(present: readonly string[], tables: readonly Keys[], problems: Problems): void {
  const known = tables.flatMap((table) => Object.values(table).map(([key]) => key));
  // An environment variable is listed with dots where its key has dashes.
  const spellings = new Set([...known, ...known.map((key) => key.replaceAll('-', '.'))]);
  for (const key of present.filter((one) => !spellings.has(one))) {
    const plain = key.toLowerCase().replace(/[^a-z\d]/g, '');
    const near = known.find((one) => [plain, `${plain}s`].includes(one.replace(/[.-]/g, '')));
    const fix = near ? `Did you mean ${near}?` : 'Check its spelling, or unset it.';
    const variable = key.toUpperCase().replace(/\W/g, '_');
    const message = `There is no such key (as a variable, ${variable}). ${fix}`;
    problems.add({ code: 'TENON_JWT_UNKNOWN_KEY', where: key, message });
  }
}
