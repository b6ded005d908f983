import type { Problems } from '@tenon/core';
import { requireKnownOptions, type SettingsSource } from '@tenon/core/support';
import { FUNCTION, TEXT } from '../checks.js';
import { refuseKey, refuseOption } from '../errors.js';
import { localBytesOf } from '../keys/source.js';
import { noteBadOption } from '../option-rules.js';
import { generatedKeyAt } from './generated-key.js';
import { type FoundKey, keysIn } from './key-forms.js';
import { chooseKey, type PublicJwk, publish, type SigningKey, signingKeyOf } from './key-ring.js';
import type { SignerOptions } from './options.js';
import type { ClaimDefaults } from './payload.js';
import { SIGNER } from './settings.js';

export interface SigningPlan {
  readonly signing: SigningKey;
  readonly published: PublicJwk[];
  readonly defaults: ClaimDefaults;
  readonly clock: () => number;
  /** The file of the key, if the signer made that itself. */
  readonly generatedAt: string | undefined;
}

type Source = SettingsSource & { readonly options: SignerOptions; readonly problems: Problems };
type Row = keyof typeof SIGNER.rows;
/** What an app's verifier lends its signer. */
type Lent = Pick<SignerOptions, 'issuer' | 'audiences' | 'clock' | 'resourceDirectory'>;

/** Never throws: what is wrong goes to the source's `problems`, which the caller must raise. */
export function planSigning(source: Source, lent: Lent): SigningPlan | undefined {
  const { options, problems, settings, optionName = String } = source;
  const known = [...SIGNER.options, 'resourceDirectory', 'clock'];
  problems.attempt(settings ? 'signer' : 'options', () => requireKnownOptions(options, known, refuseOption));
  const set = SIGNER.read(source) as SignerOptions & { expiresIn: number };
  const { clock = lent.clock ?? (() => Date.now()), resourceDirectory = lent.resourceDirectory ?? '.' } = options ?? {};
  problems.attempt(optionName('clock'), () => FUNCTION(clock));
  problems.attempt(optionName('resourceDirectory'), () => TEXT(resourceDirectory));

  const isInCode = (row: Row): boolean => Object(options)[row] !== undefined;
  const nameOf = (row: Row): string =>
    SIGNER.keyOf(row, source) ?? (settings && !isInCode(row) ? SIGNER.keysOf(row)[0] : optionName(row));
  const keysAt = (location: string): FoundKey[] =>
    keysIn(
      localBytesOf(location, resourceDirectory) ??
        refuseKey("It must be a file path or a file: URL. A signer's keys are never fetched."),
    );

  const { issuer = lent.issuer, audiences = lent.audiences ?? [], keyId, privateKey, keyLocation } = set;
  if (issuer === undefined && !isInCode('issuer')) {
    noteBadOption(problems, nameOf('issuer'), 'It is not set. Set it to the "iss" of your tokens.');
  }

  // A key from the settings replaces the one in code, whichever way each is given.
  const rows = ['privateKey', 'keyLocation'] as const;
  const keyed = rows.filter((one) => SIGNER.keyOf(one, source));
  const [given, rival] = keyed.length > 0 ? keyed : rows.filter(isInCode);
  const generatedAt = given ? undefined : set.generatedKeyLocation;
  const row = generatedAt ? 'generatedKeyLocation' : given;
  if (!row)
    noteBadOption(
      problems,
      nameOf('privateKey'),
      `There is no key to sign with. Set this or ${nameOf('keyLocation')}.`,
    );
  if (row && rival) noteBadOption(problems, nameOf(row), `There are two keys. Set either this or ${nameOf(rival)}.`);
  if (!row || set[row] === undefined) return undefined;

  const ring = problems.attempt(nameOf(row), () => {
    const keys =
      row === 'keyLocation'
        ? keysAt(keyLocation ?? '')
        : keysIn(generatedAt ? generatedKeyAt(generatedAt, set.algorithm) : (privateKey ?? ''));
    const own = chooseKey(keys, keyId);
    const signing = signingKeyOf(own, keyId, set.algorithm);
    const published = [signing.jwk];
    publish(published, keys, own);
    return { own, signing, published };
  });
  function addOthers<T>(name: Row, items: readonly T[] = [], read: (item: T) => FoundKey[]): void {
    for (const [index, item] of items.entries()) {
      problems.attempt(items.length > 1 ? `${nameOf(name)}[${index}]` : nameOf(name), () => {
        const keys = read(item);
        if (ring) publish(ring.published, keys, ring.own);
      });
    }
  }
  addOthers('otherKeys', set.otherKeys, keysIn);
  addOthers('otherKeyLocations', set.otherKeyLocations, keysAt);
  if (!ring || issuer === undefined) return undefined;

  const { expiresIn: lifetime, overrideClaims = false, addDefaultClaims = true } = set;
  const defaults = { issuer, audiences: [...audiences], lifetime, overrideClaims, addDefaultClaims };
  return { signing: ring.signing, published: ring.published, defaults, clock, generatedAt };
}
