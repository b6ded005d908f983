import { generateKeyPairSync, sign } from 'node:crypto';
import { createVerifier } from '@tenon/jwt';
import { logger } from '../../support/loopback.js';
import { fieldsOf, fileWriter } from '../common.js';
import { any, anyJson, json, list, many, mostly, name, opt, quoted, seq, space, text, words } from '../grammar.js';
import type { Target } from '../harness.js';

// The inputs hold a fixed key, so that a seed gives the same ones each time.
const X = Buffer.alloc(32, 9).toString('base64url');
const SPKI = `MCowBQYDK2VwAyEA${Buffer.from(X, 'base64url').toString('base64')}`;

const label = mostly('PUBLIC KEY', any('RSA PUBLIC KEY', 'PRIVATE KEY', 'CERTIFICATE', 'ENCRYPTED PRIVATE KEY'));
const lineEnd = any('\n', '\r\n', '\\n', ' ', '');
const pem = seq(
  seq('-----BEGIN ', label, '-----'),
  lineEnd,
  SPKI.slice(0, 30),
  lineEnd,
  SPKI.slice(30),
  lineEnd,
  seq('-----END ', label, '-----'),
);
const jwk = json({
  kty: quoted(mostly('OKP', words('RSA EC oct'))),
  crv: quoted(mostly('Ed25519', words('P-256 X25519 Ed448'))),
  x: X,
  kid: quoted(name),
  use: quoted(mostly('sig', 'enc')),
  key_ops: ['verify'],
  n: quoted(words('AQAB AA')),
  e: 'AQAB',
});
const keyText = any(list(pem, '\n'), jwk, json({ keys: [jwk] }));

const base = { issuer: 'id', algorithm: 'EdDSA', logger, cacheSize: 0 } as const;
const encoded = (part = '') => Buffer.from(part).toString('base64url');

function issuer() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  return {
    publicKey: String(publicKey.export({ type: 'spki', format: 'pem' })),
    tokenOf(header?: string, claims?: string) {
      const content = `${encoded(header)}.${encoded(claims)}`;
      return `${content}.${sign(null, Buffer.from(content), privateKey).toString('base64url')}`;
    },
  };
}

const HEADER = '{"alg":"EdDSA"}';
const CLAIMS = '{"iss":"id","sub":"a","iat":1,"exp":1e11,"a":{"b":["c"],"__proto__":{"id":["a"]}}}';

export const TARGETS: Record<string, Target> = {
  'key text': { grammar: keyText, open: () => (publicKey) => createVerifier({ ...base, publicKey }).then(() => {}) },
  'key files': {
    grammar: seq(words('utf8 utf16le base64url'), '\n', opt('\ufeff'), keyText),
    open() {
      const write = fileWriter('key');
      return async (input) => {
        const [form, key = ''] = fieldsOf(input, 2);
        const content = form === 'base64url' ? encoded(key) : Buffer.from(key, form === 'utf16le' ? form : 'utf8');
        await createVerifier({ ...base, keyLocation: write(content) });
      };
    },
  },
  'claim paths': {
    grammar: list(any(name, seq('"', text, '/', name, '"')), '/'),
    open() {
      const { publicKey, tokenOf } = issuer();
      const token = tokenOf(HEADER, CLAIMS);
      return async (groupsPath) => (await createVerifier({ ...base, publicKey, groupsPath })).verify(token);
    },
  },
  'signed headers and claims': {
    grammar: seq(
      json({ alg: quoted(mostly('EdDSA', words('none HS256'))), kid: quoted(name), b64: true, x: anyJson }),
      '\n',
      json({ iss: 'id', sub: quoted(name), aud: ['a'], iat: 1, nbf: 1, exp: 1e11, groups: [quoted(name)], x: anyJson }),
    ),
    async open() {
      const { publicKey, tokenOf } = issuer();
      const issuers = [{ issuer: 'other', publicKey }];
      const verifier = await createVerifier({
        ...base,
        publicKey,
        issuers,
        audiences: ['a'],
        roleMapping: { a: ['b'] },
      });
      return (input) => verifier.verify(tokenOf(...fieldsOf(input, 2)));
    },
  },
  'Authorization and cookies': {
    grammar: seq(
      many(name, '=', text, ';', space),
      any('Bearer ', 'bearer  ', 'Bearer=', 'Basic '),
      any('<token>', list(any(encoded(HEADER), encoded(CLAIMS), name, ''), '.')),
    ),
    async open() {
      const { publicKey, tokenOf } = issuer();
      const token = tokenOf(HEADER, CLAIMS);
      const byHeader = await createVerifier({ ...base, publicKey });
      const byCookie = await createVerifier({ ...base, publicKey, header: 'Cookie' });
      return async (input) => {
        const value = input.replace('<token>', token);
        return [await byHeader.authenticate({ authorization: value }), await byCookie.authenticate({ cookie: value })];
      };
    },
  },
};
