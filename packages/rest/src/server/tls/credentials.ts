import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { type Problems, TenonError } from '@tenon/core';
import { encodingOf, messageOf } from '@tenon/core/support';
import { isPemText, type TlsSettings } from './settings.js';

/** A certificate with the key that fits it, as Node takes them. */
export interface Identity {
  readonly cert: string;
  readonly key: string;
}

/** No message holds anything that was read, and no error has a cause, which might. */
const bad = (message: string): TenonError => new TenonError('TENON_REST_BAD_TLS', message);

/** What stands in place of a path may be a key in another encoding. Base64 and hex have no dots. */
function nameOf(source: string): string {
  if (isPemText(source)) return 'The PEM text';
  return /^[^\n{]{1,300}$/.test(source) && source.includes('.') ? source : 'The file';
}

async function read(source: string): Promise<string> {
  if (isPemText(source)) return source;
  const bytes = await readFile(source).catch(({ code }: NodeJS.ErrnoException) => {
    throw bad(`${nameOf(source)} cannot be read (${code}). Check the path and its permissions.`);
  });
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Node would pass over a certificate that is damaged or half written. */
async function certificatesIn(source: string): Promise<X509Certificate[]> {
  const blocks = (await read(source)).match(/-----BEGIN CERTIFICATE-----[^-]*(-----END CERTIFICATE-----)?/g);
  if (!blocks) throw bad(`${nameOf(source)} holds no PEM certificate. Convert DER, PKCS12 or JKS to PEM.`);
  return blocks.map((block, index) => {
    try {
      return new X509Certificate(block);
    } catch {
      throw bad(`${nameOf(source)} is damaged or incomplete, in certificate ${index + 1}. Replace it.`);
    }
  });
}

async function keyIn(source: string, { keyPassword: passphrase, whereOf }: TlsSettings): Promise<KeyObject> {
  // The block alone, since Deno takes no key from a text that also has a certificate.
  const key = /-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(?:PRIVATE KEY-----|$)/s.exec(await read(source))?.[0];
  const name = nameOf(source);
  if (!key) throw bad(`${name} holds no PEM private key. Set this to the key's file.`);
  const isEncrypted = /BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(key);
  const password = `"${whereOf('keyPassword')}"`;
  if (isEncrypted && passphrase === undefined) throw bad(`${name} holds an encrypted key. Set ${password}.`);
  try {
    return createPrivateKey({ key, passphrase });
  } catch {
    if (isEncrypted) throw bad(`${name} holds a key that ${password} does not decrypt. Check the password.`);
    throw bad(`${name} holds a key that is damaged or incomplete. Replace it.`);
  }
}

function identityOf(chain: readonly X509Certificate[], key: KeyObject): Identity {
  // OpenSSL takes a key of another type than the certificate's, and then fails every handshake.
  if (!chain[0]?.checkPrivateKey(key)) {
    throw bad("The key does not fit the certificate. Use the pair, with the server's certificate first in its file.");
  }
  const identity = { cert: chain.join('\n'), key: key.export({ type: 'pkcs8', format: 'pem' }).toString() };
  try {
    createSecureContext(identity);
  } catch (error) {
    throw bad(`TLS cannot use this key and its certificate (${messageOf(error)}). Have a new pair issued.`);
  }
  return identity;
}

function attempt<T>(where: string, step: Promise<T>, problems: Problems): Promise<T | undefined> {
  return step.catch((error: unknown) => void problems.addError(where, error));
}

/** What is wrong goes to `problems`. */
export async function readIdentity(settings: TlsSettings, problems: Problems): Promise<Identity | undefined> {
  const { certificate, whereOf } = settings;
  const chain = await attempt(whereOf('certificate'), certificatesIn(certificate), problems);
  if (!chain && settings.key === undefined) return undefined;
  const key = await attempt(whereOf('key'), keyIn(settings.key ?? certificate, settings), problems);
  return chain && key && problems.attempt(whereOf('key'), () => identityOf(chain, key));
}

/** The trusted CAs as one PEM text. What is wrong goes to `problems`. */
export async function readTrust({ trustStore, whereOf }: TlsSettings, problems: Problems): Promise<string | undefined> {
  const files = [];
  for (const source of trustStore) files.push(await attempt(whereOf('trustStore'), certificatesIn(source), problems));
  return files.includes(undefined) ? undefined : files.flat().join('\n');
}
