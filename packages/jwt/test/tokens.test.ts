import { generateKeyPairSync, sign as signBytes } from 'node:crypto';
import { inspect } from 'node:util';
import { intercept, withContext } from '@tenon/core';
import { RolesAllowed } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { SignJWT } from 'jose';
import { expect, it, vi } from 'vitest';
import { issuer, listen, outcome, problemsOf, sign, stranger, verifierWith } from './support.js';

const auth = await verifierWith();
const encoded = (text: string | Uint8Array) => Buffer.from(text).toString('base64url');
const outcomes = (verifier: typeof auth, ...claims: object[]) =>
  Promise.all(claims.map((set) => outcome(verifier, sign(set))));
const callerOf = async (claims: object, verifier = auth) => verifier.verify(await sign(claims));

/** Signs what jose would refuse to sign. */
async function outcomeOfRaw(header: object, payload: string | Uint8Array) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const input = `${encoded(JSON.stringify({ alg: 'EdDSA', ...header }))}.${encoded(payload)}`;
  const verifier = await verifierWith({
    publicKey: JSON.stringify(publicKey.export({ format: 'jwk' })),
    algorithm: 'EdDSA',
  });
  return outcome(verifier, `${input}.${signBytes(null, Buffer.from(input), privateKey).toString('base64url')}`);
}
const payloadWith = (exp: string) => `{"iss":"${issuer.issuer}","sub":"a","iat":1,"exp":${exp}}`;

it('JWT-16 refuses what is malformed, badly signed, or signed by another algorithm', async () => {
  const payload = (await sign()).split('.')[1];
  for (const token of ['', 'a.b', 'a.b.c', 'a.b.c.d.e', undefined as any])
    expect(await outcome(auth, token)).toBe('malformed');
  expect(await outcomeOfRaw({}, '[]')).toBe('malformed');
  expect(await outcome(auth, stranger.sign({ sub: 'a' }))).toBe('signature');
  const hmac = new SignJWT({ sub: 'a' }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(issuer.publicKey));
  const ec = (await createTestIssuer({ algorithm: 'ES256' })).sign({ sub: 'a' });
  for (const token of [`${encoded('{"alg":"none"}')}.${payload}.`, hmac, ec])
    expect(await outcome(auth, token)).toBe('algorithm');
});

it('JWT-16 refuses a well-signed payload that is no JSON object, or no UTF-8', async () => {
  const latin1 = Buffer.from(payloadWith('1e11,"upn":"\u00e9"'), 'latin1');
  for (const payload of ['null', '7', '"text"', latin1]) expect(await outcomeOfRaw({}, payload)).toBe('malformed');
});

it('JWT-16 refuses a token with anything before or after it', async () => {
  const token = await sign();
  for (const padded of [` ${token}`, `${token} `, `${token}\n`, `${token}==`, `${token}.`])
    expect(await outcome(auth, padded)).toBe('malformed');
});

it('JWT-48 parses a token of 16 KiB, and none that is longer', async () => {
  const unsigned = (length: number) => `${encoded('{"alg":"none"}')}.e30.`.padEnd(length, 'A');
  expect([await outcome(auth, unsigned(16_384)), await outcome(auth, unsigned(16_385))]).toEqual([
    'algorithm',
    'malformed',
  ]);
});

it('JWT-17 takes no key from a header, and refuses crit and zip', async () => {
  const fetched = vi.fn((_, response) => response.end(JSON.stringify(stranger.jwks)));
  const url = await listen(fetched);
  const header = { jku: url, x5u: url, kid: url, jwk: stranger.jwks.keys[0], x5c: [encoded(stranger.publicKey)] };
  expect(await outcome(auth, stranger.sign({ sub: 'a' }, { header }))).toBe('signature');
  expect(fetched).not.toHaveBeenCalled();
  const payload = payloadWith('1e11');
  for (const bad of [{ crit: ['x'], x: 1 }, { crit: ['b64'], b64: true }, { zip: 'DEF' }, { kid: 1 }])
    expect(await outcomeOfRaw(bad, payload)).toBe('malformed');
  for (const good of [{}, { typ: 'other' }]) expect(await outcomeOfRaw(good, payload)).toBe('ok');
});

it('JWT-24 needs exp and iat as numbers, in that order of time', async () => {
  const later = Date.now() / 1000 + 9000;
  const bad = [
    { exp: undefined },
    { iat: undefined },
    { exp: `${later}` },
    { iat: '1' },
    { nbf: '1' },
    { iat: later + 1, exp: later },
  ];
  expect(await outcomes(auth, ...bad)).toEqual(bad.map(() => 'claim'));
  expect(await outcomeOfRaw({}, payloadWith('1e999'))).toBe('claim');
});

it('JWT-24 JWT-26 without an age, takes an iat in the future, up to exp', async () => {
  const later = Date.now() / 1000 + 9000;
  expect(await outcomes(auth, { iat: later, exp: later })).toEqual(['ok']);
});

it('JWT-25 judges exp and nbf in whole seconds, with the skew', async () => {
  const verifier = await verifierWith({ clock: () => 1_000_999, clockSkewSeconds: 10 });
  const times = [{ exp: 991 }, { exp: 990 }, { nbf: 1010 }, { nbf: 1011 }].map((time) => ({ iat: 1, ...time }));
  expect(await outcomes(verifier, ...times)).toEqual(['ok', 'expired', 'ok', 'claim']);
});

it('JWT-35 takes roles from groups alone, as they are written', async () => {
  expect((await callerOf({ roles: ['admin'] })).groups).toEqual([]);
  expect((await callerOf({ groups: 'a, b' })).groups).toEqual(['a, b']);
  const caller = await callerOf({ groups: ['Admin', 'user'] });
  expect(['Admin', 'user', 'admin'].map((role) => caller.hasRole(role))).toEqual([true, true, false]);
});

it('JWT-35 JWT-42 leaves out what is no text among the groups, and a null on the way to them', async () => {
  const caller = await callerOf({ groups: ['a', 7, null, ['admin']], upn: 'u', sub: 7, jti: {} });
  expect([caller.groups, caller.subject, caller.tokenId]).toEqual([['a'], undefined, undefined]);
  expect((await callerOf({ realm: null }, await verifierWith({ groupsPath: 'realm/roles' }))).groups).toEqual([]);
});

it('JWT-36 adds mapped roles to the groups, wherever those come from, for both kinds of check', async () => {
  const roleMapping = { staff: ['read', 'write'], read: ['chained'] };
  const mapped = await callerOf({ groups: ['staff', 'write', 'constructor'] }, await verifierWith({ roleMapping }));
  expect(mapped.groups).toEqual(['staff', 'write', 'constructor', 'read']);
  const deriving = await verifierWith({ roleMapping, groupsOf: ({ scope }) => String(scope).split(' ') });
  const principal = await callerOf({ scope: 'staff mail', groups: ['admin'] }, deriving);
  for (const [role, has] of Object.entries({ staff: true, mail: true, read: true, admin: false, chained: false })) {
    const guarded = intercept(async () => true, RolesAllowed(role));
    expect([principal.hasRole(role), await withContext({ principal }, guarded).catch(() => false)]).toEqual([has, has]);
  }
  await expect(callerOf({}, await verifierWith({ groupsOf: () => JSON.parse('') }))).rejects.toThrow(SyntaxError);
  const bad: any = { roleMapping: { staff: 'read' }, groupsOf: () => [], groupsPath: 'roles' };
  expect(Object.keys(await problemsOf(verifierWith(bad)))).toEqual(['roleMapping', 'groupsPath']);
});

it('JWT-41 names the caller by upn, preferred_username or sub', async () => {
  expect((await callerOf({ upn: 'u', preferred_username: 'p' })).name).toBe('u');
  expect((await callerOf({ upn: '', preferred_username: 'p' })).name).toBe('p');
  expect((await callerOf({ upn: 7 })).name).toBe('user');
  expect(await outcomes(auth, { sub: undefined })).toEqual(['claim']);
});

it('JWT-42 exposes the claims', async () => {
  const caller = await callerOf({ jti: 'id', aud: 'shop', groups: 'g', iat: 5, exp: 1e11, deep: { list: [1, true] } });
  const { name, subject, tokenId, issuedAt, expiresAt, audiences, groups } = caller;
  expect([name, caller.issuer, subject, tokenId, issuedAt, expiresAt]).toEqual([
    'user',
    issuer.issuer,
    'user',
    'id',
    5,
    1e11,
  ]);
  expect([audiences, groups]).toEqual([['shop'], ['g']]);
  expect(caller.claimNames.toSorted()).toEqual(['aud', 'deep', 'exp', 'groups', 'iat', 'iss', 'jti', 'sub']);
  expect(['deep', 'absent', 'toString'].map((claim) => caller.claim(claim))).toEqual([
    { list: [1, true] },
    undefined,
    undefined,
  ]);
});

it('JWT-43 gives the raw token only to those who ask', async () => {
  const token = await sign({ raw_token: 'other' });
  const caller = await auth.authenticate({ authorization: `Bearer ${token}` });
  expect([caller?.claim('raw_token'), caller?.rawToken]).toEqual([token, token]);
  expect(caller?.claims.raw_token).toBeUndefined();
  expect(JSON.parse(JSON.stringify(caller))).toEqual({ name: 'user', groups: [], claims: caller?.claims });
  expect(JSON.stringify(caller) + inspect(caller)).not.toContain(token);
});

it('JWT-49 signs tokens that only the holder of its key trusts', async () => {
  const demo = await createTestIssuer({ issuer: 'tenon-demo' });
  const token = await demo.sign({ upn: 'admin', groups: ['admin'] }, { expiresIn: '12h' });
  const caller = await (await verifierWith({ publicKey: demo.publicKey, issuer: demo.issuer })).verify(token);
  expect([caller.name, caller.groups, caller.expiresAt! - caller.issuedAt!]).toEqual(['admin', ['admin'], 43_200]);
  expect(await outcome(await verifierWith({ issuer: 'tenon-demo' }), token)).toBe('signature');
});

it('JWT-49 signs tokens that are issued now, and so expire', async () => {
  const [token, start] = [await sign(), Date.now()];
  expect(await outcome(await verifierWith({ clock: () => start + 3_600_000 }), token)).toBe('expired');
});

it('lists all bad options together, unknown ones included', async () => {
  const options: any = { issuer: undefined, publicKey: undefined, audiences: [], audience: 'shop', realm: 'a\nb' };
  const problems = await problemsOf(verifierWith(options));
  expect(Object.keys(problems).sort()).toEqual(['audience', 'audiences', 'issuer', 'publicKey', 'realm']);
});
