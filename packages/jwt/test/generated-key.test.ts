import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Module, Settings } from '@tenon/core';
import { createSigner, jwt, Signer, type SignerOptions, Verifier } from '@tenon/jwt';
import { temporaryFolder } from 'test-support/folders';
import { expect, it } from 'vitest';
import { fakeLogger, outcome, problemsOf, started } from './support.js';

const KEY = 'tenon.jwt.sign.generated-key.location';

async function appWith(signer: SignerOptions, keys: Record<string, string> = {}, profiles: string[] = []) {
  const logger = fakeLogger();
  const settings = {
    get: (key: string) => keys[key],
    keys: () => Object.keys(keys),
    onChange: () => () => {},
    profiles,
  };
  const config: Module = { name: 'config', declare: ({ provide }) => provide(Settings, () => settings) };
  const modules = [config, jwt({ signer: { issuer: 'shop', ...signer } })];
  return { app: await started({ modules, logger }), warnings: logger.warn.mock.calls };
}

it('JWT-71 makes a key that only its owner can read, keeps it, and warns of it outside dev', async () => {
  const folder = temporaryFolder();
  const file = join(folder, 'key.pem');

  const first = await appWith({ generatedKeyLocation: file });
  const second = await appWith({}, { [KEY]: file }, ['dev']);

  expect(await outcome(second.app.get(Verifier), first.app.get(Signer).sign({ sub: '7' }))).toBe('ok');
  expect([readdirSync(folder), statSync(file).mode & 0o777]).toEqual([['key.pem'], 0o600]);
  expect(first.app.get(Signer).algorithm).toBe('ES256');
  expect(first.warnings).toEqual([[expect.objectContaining({ file }), expect.stringContaining('generated key')]]);
  expect(second.warnings).toEqual([]);
});

it.each(['PS256', 'ES384', 'EdDSA'] as const)('JWT-71 makes a key that suits %s', async (algorithm) => {
  const generatedKeyLocation = join(temporaryFolder(), 'key.pem');
  expect(await createSigner({ generatedKeyLocation, algorithm, issuer: 'shop' })).toMatchObject({ algorithm });
});

it('JWT-71 makes no key beside another, also if that one is missing', async () => {
  const folder = temporaryFolder();
  const signer = { generatedKeyLocation: join(folder, 'key.pem') };
  const { privateKey } = generateKeyPairSync('ed25519');
  const missing = { 'smallrye.jwt.sign.key.location': join(folder, 'real.pem') };

  const { app, warnings } = await appWith({ privateKey }, { [KEY]: signer.generatedKeyLocation });

  expect([app.get(Signer).algorithm, warnings]).toEqual(['EdDSA', []]);
  expect(await problemsOf(appWith(signer, missing))).toEqual({ 'smallrye.jwt.sign.key.location': 'TENON_JWT_BAD_KEY' });
  expect(readdirSync(folder)).toEqual([]);
});

it('JWT-71 fails the start if the file cannot be made, or holds no key', async () => {
  const file = join(temporaryFolder(), 'key.pem');
  writeFileSync(file, 'rubbish');

  for (const location of [file, join(`${file}-folder`, 'key.pem')]) {
    expect(await problemsOf(appWith({}, { [KEY]: location }))).toEqual({ [KEY]: 'TENON_JWT_BAD_KEY' });
  }
});
