import { isThenable } from '@tenon/core/support';
import { type JwtPrincipal, VerifiedCaller } from './caller.js';
import { claimAt, holdsOneOf, stringsOf, textOf } from './claims.js';
import { openToken } from './envelope.js';
import { freezeDeeply, type JsonObject } from './json.js';
import type { Issuer, Policy } from './policy.js';

/** Answers at once for a token that has passed before. A refusal is always a rejected promise. */
export function verifyToken(token: string, policy: Policy): JwtPrincipal | Promise<JwtPrincipal> {
  try {
    const known = policy.cache.get(token);
    if (!known) return verifyAfresh(token, policy);
    requireInTime(known.claims, policy);
    return known;
  } catch (error) {
    return Promise.reject(error);
  }
}

async function verifyAfresh(token: string, policy: Policy): Promise<JwtPrincipal> {
  const { claims, issuer, uses } = await openToken(token, policy);
  requireSoundClaims(claims, issuer, policy);
  requireInTime(claims, policy);
  const name = textOf(claims.upn) || textOf(claims.preferred_username) || textOf(claims.sub);
  if (!name) throw policy.refusal('claim', 'it has no "upn", "preferred_username" or "sub"');

  // That name stands for the token itself.
  if ('raw_token' in claims) delete claims.raw_token;
  // Every request with this token gets the same objects.
  freezeDeeply(claims);
  const claimed = issuer.groups.find(claims);
  const groups = rolesOf(issuer.groups.namesIn(isThenable(claimed) ? await claimed : claimed, claims), policy);
  const caller = new VerifiedCaller({ name, groups, claims }, token);
  policy.cache.set(caller, uses);
  return caller;
}

function rolesOf(groups: readonly string[], { roleMapping }: Policy): readonly string[] {
  const roles = new Set(groups);
  for (const group of groups) for (const role of roleMapping.get(group) ?? []) roles.add(role);
  return Object.freeze([...roles]);
}

/** All that does not depend on the time of day. */
function requireSoundClaims(claims: JsonObject, issuer: Issuer, { refusal }: Policy): void {
  const bad = unsoundClaim(claims, issuer) ?? unmetClaim(claims, issuer);
  if (bad) throw refusal('claim', `its "${bad}" is ${claims[bad] === undefined ? 'missing' : 'not acceptable'}`);
  if (Number(claims.iat) > Number(claims.exp)) throw refusal('claim', 'its "iat" is later than its "exp"');
}

function unsoundClaim({ iss, aud, exp, iat, nbf }: JsonObject, { name, audiences }: Issuer): string | undefined {
  if (iss === undefined || iss !== name) return 'iss';
  if (audiences && !stringsOf(aud).some((audience) => audiences.includes(audience))) return 'aud';
  // JSON has no infinity, but 1e999 is read as one.
  if (!Number.isFinite(exp)) return 'exp';
  if (!Number.isFinite(iat)) return 'iat';
  return nbf === undefined || Number.isFinite(nbf) ? undefined : 'nbf';
}

function unmetClaim(claims: JsonObject, { requiredClaims, claimValues }: Issuer): string | undefined {
  const missing = requiredClaims.find((name) => (claimAt(claims, [name]) ?? null) === null);
  return missing ?? claimValues.find(([name, values]) => !holdsOneOf(claims, name, values))?.[0];
}

function requireInTime(claims: JwtPrincipal['claims'], policy: Policy): void {
  const { exp, iat, nbf } = claims as { exp: number; iat: number; nbf?: number };
  const skew = policy.clockSkewSeconds;
  const age = policy.options.tokenAgeSeconds;
  const now = policy.now();
  if (now >= exp + skew) throw policy.refusal('expired', 'its "exp" has passed');
  if (nbf !== undefined && now < nbf - skew) throw policy.refusal('claim', 'its "nbf" has not come yet');
  if (age === undefined) return;
  if (now - iat > age + skew) throw policy.refusal('expired', 'its "iat" is too far in the past');
  if (iat > now + skew) throw policy.refusal('claim', 'its "iat" is in the future');
}
