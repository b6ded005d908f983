import { execFileSync } from 'node:child_process';
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignJWT } from 'jose';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { expect, it, type TestContext } from 'vitest';
import { fileWith, issuer, keyServer, outcome, verifierWith } from './support.js';

function certificates(test: TestContext) {
  const [openssl, cwd] = [requireProgram(test, 'openssl', 'openssl'), temporaryFolder()];
  return (name: string, more = '', kind = 'ec -pkeyopt ec_paramgen_curve:P-256') => {
    const command = `req -x509 -newkey ${kind} -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt ${more}`;
    execFileSync(openssl, command.trim().split(' '), { cwd, stdio: 'pipe' });
    const [pem, key] = ['crt', 'key'].map((ending) => readFileSync(join(cwd, `${name}.${ending}`), 'utf8')) as [
      string,
      string,
    ];
    const sign = (header = {}) =>
      new SignJWT({ iss: issuer.issuer, sub: name })
        .setIssuedAt()
        .setExpirationTime('1h')
        .setProtectedHeader({ alg: 'ES256', ...header })
        .sign(createPrivateKey(key));
    return { pem, key, sign, der: new X509Certificate(pem).raw };
  };
}
const algorithm = 'ES256';

it('JWT-54 takes the key from a certificate in each form', async (test) => {
  const create = certificates(test);
  const [{ pem, der, key, sign }, other, rsa] = [create('a'), create('b'), create('c', '', 'rsa:2048')];
  const base64 = der.toString('base64');
  const texts = [
    pem,
    pem.replaceAll('\n', '\\n'),
    base64,
    JSON.stringify({ kty: 'EC', x5c: [base64] }),
    other.pem + pem,
  ];

  for (const source of [...texts.map((publicKey) => ({ publicKey })), { keyLocation: fileWith(der) }]) {
    expect(await outcome(await verifierWith({ ...source, algorithm }), sign())).toBe('ok');
  }
  expect(await outcome(await verifierWith({ publicKey: rsa.pem }), rsa.sign({ alg: 'RS256' }))).toBe('ok');
  expect(await outcome(await verifierWith({ publicKey: pem, algorithm }), other.sign())).toBe('signature');
  await expect(verifierWith({ publicKey: pem + key, algorithm })).rejects.toThrow('private key');
  await expect(verifierWith({ publicKey: create('d', '', 'rsa:1024').pem })).rejects.toThrow('too short');
});

it('JWT-54 trusts no authority of a chain, in any order and with a link missing', async (test) => {
  const create = certificates(test);
  const [root, middle] = [create('root'), create('middle', '-CA root.crt -CAkey root.key')];
  const leaf = create('leaf', '-CA middle.crt -CAkey middle.key -addext basicConstraints=CA:FALSE');

  for (const chain of [
    [leaf, middle, root],
    [root, middle, leaf],
    [leaf, root],
  ]) {
    const auth = await verifierWith({ publicKey: chain.map(({ pem }) => pem).join(''), algorithm });
    const outcomes = await Promise.all([leaf, middle, root].map(({ sign }) => outcome(auth, sign())));
    expect(outcomes).toEqual(['ok', 'signature', 'signature']);
  }
});

it('JWT-54 follows a rotation of certificates that are published by their "kid"', async (test) => {
  const create = certificates(test);
  const [first, second, server] = [create('a'), create('b'), await keyServer()];
  server.body = JSON.stringify({ a: first.pem });
  const auth = await server.connect({ algorithm });

  server.body = JSON.stringify({ a: first.pem, b: second.pem });
  server.now += 30_000;

  expect([await outcome(auth, second.sign({ kid: 'b' })), await outcome(auth, second.sign({ kid: 'a' }))]).toEqual([
    'ok',
    'signature',
  ]);
});
