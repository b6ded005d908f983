import { readFileSync } from 'node:fs';
import { type Problems, parse, type Settings } from '@tenon/core';
import { messageOf, SHARED_STATE, settingsTable } from '@tenon/core/support';
import { badOption } from './errors.js';
import { parseUrl, type RedisUrl } from './url.js';

/** How to reach Redis. In an app, the keys `redis.*` and `tenon.shared-state.*` outrank these. */
export interface ConnectionOptions {
  /** `redis://` or `rediss://`, with a user, password and database if needed. With `master`, the hosts are Sentinels. */
  url: string;
  /** Outranks the user name in the URL. */
  username?: string | undefined;
  /** Outranks the password in the URL, and needs no percent-encoding. */
  password?: string | undefined;
  /** The name under which the Sentinels know the master. */
  master?: string | undefined;
  /** The user name for the Sentinels themselves. */
  sentinelUsername?: string | undefined;
  /** The password of the Sentinels themselves. */
  sentinelPassword?: string | undefined;
  /** A PEM file with the certificates to trust, in place of Node's own. */
  caFile?: string | undefined;
  /** A PEM file with this client's certificate, for a server that asks for one. */
  certFile?: string | undefined;
  /** A PEM file with the key of that certificate. */
  keyFile?: string | undefined;
  /** Replicas with the same namespace share their state. The default is the app's name, or else `default`. */
  namespace?: string | undefined;
  /** How long Redis may leave a command unanswered before it counts as unavailable. The default is 2 s. */
  timeout?: number | string | undefined;
}

function option(given: unknown): string {
  if (typeof given === 'string') return given;
  throw badOption('Expected text.');
}

const text = { type: String, option };

export const REDIS = settingsTable('redis.', {
  url: {
    ...text,
    shownDefault: 'Required',
    about:
      'The URL of the server: `redis://`, or `rediss://` for TLS, with a user, password and database if needed. When `redis.master` is set, the URL lists the Sentinels, separated by commas.',
  },
  username: { ...text, about: 'The user name for Redis. It overrides the one in the URL.' },
  password: {
    ...text,
    about: 'The password for Redis. It overrides the one in the URL, and needs no percent-encoding.',
  },
  master: { ...text, about: 'The name under which the Sentinels know the master. Setting it turns Sentinel on.' },
  sentinelUsername: { ...text, about: 'The user name for logging in to the Sentinels, as opposed to the master.' },
  sentinelPassword: { ...text, about: 'The password for logging in to the Sentinels, as opposed to the master.' },
  caFile: {
    ...text,
    shownDefault: "Node's own",
    about: 'The path of a PEM file with the certificate authorities to trust for TLS.',
  },
  certFile: { ...text, about: 'The path of a PEM file with the client certificate, for a server that asks for one.' },
  keyFile: { ...text, about: 'The path of a PEM file with the private key of the client certificate.' },
});

export const REDIS_IN_AN_APP = settingsTable('redis.', {
  enabled: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the app has no Redis client, needs no URL, and keeps its shared state in memory.',
  },
  readiness: {
    type: parse.boolean,
    default: true,
    about:
      'With `false`, a replica stays ready while Redis is unavailable, and the health check `redis` is reported under wellness instead.',
  },
});

export const CONNECTION_OPTIONS: readonly string[] = [...REDIS.options, ...SHARED_STATE.options];

export interface Login {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
}

export interface RedisSettings extends Pick<RedisUrl, 'addresses' | 'database'> {
  readonly login: Login;
  readonly sentinel: { readonly master: string; readonly login: Login } | undefined;
  readonly tls: Readonly<Record<'ca' | 'cert' | 'key', Buffer | undefined>> | undefined;
  readonly namespace: string | undefined;
  readonly timeout: number;
}

/** @throws {StartupError} with all that is wrong, and with what `problems` held before. */
export function readSettings(options: object, problems: Problems, settings?: Settings): RedisSettings {
  const source = { options, settings, problems };
  const given = REDIS.read(source);
  const { namespace, timeout } = SHARED_STATE.read(source);
  const check = <T>(name: keyof typeof given, step: () => T): T | undefined =>
    problems.attempt(settings ? REDIS.keysOf(name)[0] : name, step);

  const url = check('url', () => {
    if (!given.url) throw badOption('It is required. Set it to a URL such as redis://host:6379.');
    const parsed = parseUrl(given.url, given.master ? 26_379 : 6379);
    if (parsed.addresses.length === 1 || given.master) return parsed;
    throw badOption('Several hosts can only be Sentinels, so set "master" too. Redis Cluster is not supported.');
  });
  const fileOf = (name: 'caFile' | 'certFile' | 'keyFile'): Buffer | undefined =>
    check(name, () => {
      if (!given[name]) return undefined;
      if (url?.isTls === false) throw badOption('It is for TLS, so the URL must start with rediss://.');
      if (name !== 'caFile' && !(given.certFile && given.keyFile))
        throw badOption('Set both "certFile" and "keyFile".');
      return readPem(given[name]);
    });
  const tls = { ca: fileOf('caFile'), cert: fileOf('certFile'), key: fileOf('keyFile') };
  const login = { username: given.username || url?.username, password: given.password || url?.password };
  check('password', () => {
    // The client would not log in at all, and so act as the default user.
    if (login.username && !login.password) throw badOption('A user name needs a password.');
  });
  problems.throwIfAny();

  const { addresses, database, isTls } = url as RedisUrl;
  const sentinelLogin = { username: given.sentinelUsername, password: given.sentinelPassword };
  return {
    addresses,
    database,
    login,
    sentinel: given.master ? { master: given.master, login: sentinelLogin } : undefined,
    tls: isTls ? tls : undefined,
    namespace,
    timeout,
  };
}

function readPem(path: string): Buffer {
  // The message of a failed read would quote it.
  if (path.includes('-----BEGIN')) throw badOption('Expected the path of a file, and not its content.');
  let content: Buffer;
  try {
    content = readFileSync(path);
  } catch (error) {
    throw badOption(`The file cannot be read: ${messageOf(error)}`);
  }
  if (content.includes('-----BEGIN')) return content;
  throw badOption(`${path} is not a PEM file.`);
}
