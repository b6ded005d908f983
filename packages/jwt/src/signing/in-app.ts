import { type App, contract, Meter, type Problems, type Resource, Settings } from '@tenon/core';
import { loggerOf } from '@tenon/core/support';
import { noteBadOption } from '../option-rules.js';
import type { JwtOptions, VerifierOptions } from '../options.js';
import { planSigning } from './plan.js';
import { PUBLISHING, SIGNER } from './settings.js';
import { type Signer, signerFor } from './signer.js';
import { isSigner, lacksKey } from './trust.js';

const ROWS = Object.keys(SIGNER.rows) as (keyof typeof SIGNER.rows)[];

const GENERATED_KEY =
  'Tokens are signed with a generated key, so they are valid only where its file is. ' +
  `In production, set ${SIGNER.keysOf('keyLocation')[0]} to a key that all replicas share.`;

export interface Signing {
  /** Whether any option or key asks for a signer. If there is none all the same, a problem says why. */
  readonly isWanted: boolean;
  readonly signer?: Signer | undefined;
}

export function signingOf(
  app: App,
  given: JwtOptions['signer'],
  verifying: VerifierOptions,
  problems: Problems,
): Signing {
  const settings = app.get(Settings);
  const keys = ROWS.flatMap((row) => SIGNER.keyOf(row, { settings, problems }) ?? []);
  if (isSigner(given)) {
    for (const key of keys)
      noteBadOption(
        problems,
        key,
        'It has no effect on a signer that is made already. Give jwt() its options instead.',
      );
    return { isWanted: true, signer: given };
  }
  if (given instanceof Promise) {
    noteBadOption(problems, 'signer', 'It is a promise. If it comes from createSigner(), await it.');
    return { isWanted: true };
  }
  if (given === undefined && keys.length === 0) return { isWanted: false };

  const { issuer, clock, resourceDirectory } = verifying;
  const lent = { issuer, clock, resourceDirectory, audiences: lacksKey(verifying) ? verifying.audiences : undefined };
  const plan = planSigning({ settings, problems, options: given ?? {}, optionName: (name) => `signer.${name}` }, lent);
  if (!plan) return { isWanted: true };
  if (plan.generatedAt && !settings.profiles.includes('dev')) {
    loggerOf(app, 'jwt').warn({ file: plan.generatedAt }, GENERATED_KEY);
  }
  const signed = app
    .get(Meter)
    .counter({ name: 'jwt.tokens.signed', description: 'Tokens that were signed', scope: 'vendor' });
  return { isWanted: true, signer: signerFor(plan, () => signed.inc()) };
}

/** An ordinary endpoint, since the management port is seldom open to those who verify. */
export function keySetResources(
  app: App,
  { jwksPath }: JwtOptions,
  { signer, isWanted }: Signing,
  problems: Problems,
): Resource[] {
  const source = { settings: app.get(Settings), options: { jwksPath }, problems };
  const path = PUBLISHING.get('jwksPath', source);
  if (typeof path !== 'string') return [];
  if (!isWanted) {
    const fix = `Set ${SIGNER.keysOf('keyLocation')[0]}, or unset this.`;
    noteBadOption(
      problems,
      PUBLISHING.keyOf('jwksPath', source) ?? 'jwksPath',
      `There is no signer whose keys could be served. ${fix}`,
    );
  }
  const KeySet = contract('jwks', path, {
    getKeySet: {
      method: 'GET',
      credentials: 'ignore',
      produces: ['application/json', 'application/jwk-set+json'],
      summary: "The public keys of this service's tokens",
    },
  });
  return [{ contract: KeySet, handlers: { getKeySet: () => signer?.jwks } }];
}
