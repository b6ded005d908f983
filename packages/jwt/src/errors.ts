import { TenonError } from '@tenon/core';

/** Which check a token failed. It is the `reason` of an `InvalidTokenError`, and is never sent to the client. */
export type RefusalReason = 'malformed' | 'algorithm' | 'key' | 'decryption' | 'signature' | 'expired' | 'claim';

interface Challenging {
  readonly realm?: string | undefined;
  readonly schemes?: readonly string[] | undefined;
}

/** A `WWW-Authenticate` value, with a challenge as in RFC 6750 for each scheme. */
export function challengeOf(
  { realm, schemes = ['Bearer'] }: Challenging,
  error?: 'invalid_token' | 'insufficient_scope',
): string {
  const parameters = [realm && `realm="${realm.replace(/["\\]/g, '\\$&')}"`, error && `error="${error}"`];
  return schemes.map((scheme) => `${scheme} ${parameters.filter(Boolean).join(', ')}`.trim()).join(', ');
}

/** A token that failed a check. The client learns only that; the reason is for code and logs. */
export class InvalidTokenError extends TenonError {
  override name = 'InvalidTokenError';
  readonly reason: RefusalReason;

  constructor(reason: RefusalReason, explanation: string, realm?: string, schemes?: readonly string[]) {
    const headers = { 'www-authenticate': challengeOf({ realm, schemes }, 'invalid_token') };
    const httpProblem = { status: 401, detail: 'The token is not valid.', headers };
    super('TENON_JWT_INVALID_TOKEN', `The token was refused: ${explanation}.`, { httpProblem });
    this.reason = reason;
  }
}

export function refuseOption(message: string): never {
  throw new TenonError('TENON_JWT_BAD_OPTION', message);
}

export function refuseKey(message: string): never {
  throw new TenonError('TENON_JWT_BAD_KEY', message);
}
