import { generateKeyPairSync, type KeyObject, randomUUID } from 'node:crypto';
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { refuseKey } from '../errors.js';
import { type Algorithm, KEY_KINDS } from '../keys/algorithms.js';

/** The content of a key file, which is made first if it is missing. */
export function generatedKeyAt(file: string, algorithm: Algorithm = 'ES256'): Buffer {
  try {
    if (!existsSync(file)) create(file, algorithm);
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return refuseKey(`The file cannot be made or read (${code}). Name one in a folder that exists and is writable.`);
  }
}

/** A link appears whole and never replaces a file, so processes that start together end up with one key. */
function create(file: string, algorithm: Algorithm): void {
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, keyFor(algorithm).export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600, flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}

function keyFor(algorithm: Algorithm): KeyObject {
  const kind = KEY_KINDS[algorithm];
  if (kind === 'rsa') return generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;
  if (kind === 'ed25519') return generateKeyPairSync('ed25519').privateKey;
  return generateKeyPairSync('ec', { namedCurve: kind }).privateKey;
}
