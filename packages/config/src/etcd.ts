import type { IncomingMessage } from 'node:http';
import { badOption } from './errors.js';
import type { SourceFactory } from './loading/options.js';
import {
  bodyOf,
  type Client,
  fromBase64,
  itemsOf,
  jsonOf,
  MAX_CHARACTERS,
  requireOk,
  TimedOut,
  unavailable,
} from './remote/client.js';
import { checkRemoteOptions, type RemoteOptions } from './remote/options.js';
import { remoteSource, type Session } from './remote/remote-source.js';

/** A watch is renewed this often, since a dead connection looks just like a quiet one. */
const WATCH_MS = 300_000;
/** A power of four, since each refusal quarters it. */
const FIRST_PAGE_SIZE = 1024;

/** Where etcd is, which keys to load, and how to log in. */
export interface EtcdOptions extends RemoteOptions {
  /** The user, for a cluster with authentication. A cluster without it ignores the user. */
  username?: string | undefined;
  /** The password of `username`. */
  password?: string | undefined;
}

type Headers = Readonly<Record<string, string>>;

/** In base64, as are a pair's members. */
interface Range {
  readonly key: string;
  readonly range_end: string;
}

interface Snapshot {
  readonly entries: Map<string, string>;
  readonly revision: string;
}

interface Pair {
  readonly key?: string;
  readonly value?: string;
}

interface WatchMessage {
  readonly result?: { readonly canceled?: boolean; readonly events?: readonly { type?: 'DELETE'; kv?: Pair }[] };
}

/**
 * The keys under a prefix in etcd 3.4 or later, kept up to date through its watch.
 *
 * @example
 * await loadConfig({ sources: [etcdSource({ url: 'http://etcd:2379', prefix: '/shop' })] });
 */
export function etcdSource(options: EtcdOptions): SourceFactory {
  const { username, password }: Partial<EtcdOptions> = options ?? {};
  if ((username ?? password) !== undefined && (typeof username !== 'string' || typeof password !== 'string')) {
    throw badOption('"username" and "password" go together, both as strings.');
  }
  return remoteSource(checkRemoteOptions('etcd', options ?? {}, ['username', 'password']), async (session) => {
    for (;;) await loadAndWatch(session, await signIn(session.client, options));
  });
}

async function signIn(client: Client, { username, password }: EtcdOptions): Promise<Headers> {
  if (username === undefined) return {};
  const response = await client.open({ path: '/v3/auth/authenticate', body: { name: username, password } });
  // As etcd's own client does, so that credentials can be handed out before the cluster asks for them.
  if (await isRefusal(response, 'authentication is not enabled')) return {};
  return { authorization: (await bodyOf<{ token: string }>(response)).token };
}

/** Reads the body unless the status is 200. The status of one and the same refusal differs between versions. */
async function isRefusal(response: IncomingMessage, reason: string): Promise<boolean> {
  if (response.statusCode === 200) return false;
  const body = await jsonOf<{ message?: unknown } | null>(response, false)
    .next()
    .catch(() => undefined);
  return String(body?.value?.message).includes(reason);
}

/** All keys of a range at one revision. They come in one answer, unless the server refuses to send so much. */
async function loadRange(client: Client, headers: Headers, range: Range): Promise<Snapshot> {
  const entries = new Map<string, string>();
  let { key } = range;
  let revision: string | undefined;
  let limit: number | undefined;
  let characters = 0;
  for (;;) {
    const response = await client.open({ path: '/v3/kv/range', headers, body: { ...range, key, revision, limit } });
    // The gateway of early 3.4 releases passes on at most 4 MiB.
    if (limit !== 1 && (await isRefusal(response, 'larger than max'))) {
      limit = limit ? limit / 4 : FIRST_PAGE_SIZE;
      continue;
    }
    const page = await bodyOf<{ header?: { revision?: string }; kvs?: Pair[]; more?: boolean } | null>(response);
    const stated = page?.header?.revision;
    if (!page || typeof stated !== 'string' || !/^\d{1,20}$/.test(stated))
      throw unavailable('its answer is not that of etcd');
    revision ??= stated;
    for (const pair of itemsOf(page.kvs)) {
      entries.set(fromBase64(pair.key), fromBase64(pair.value));
      characters += (pair.key?.length ?? 0) + (pair.value?.length ?? 0);
    }
    if (characters > MAX_CHARACTERS) throw unavailable(`it sent over ${MAX_CHARACTERS} characters`);
    const last = page.kvs?.at(-1);
    if (!page.more || !last?.key) return { entries, revision };
    key = Buffer.concat([Buffer.from(last.key, 'base64'), Buffer.of(0)]).toString('base64');
  }
}

/** Loading anew before each watch also copes with a history that was compacted or restored in between. */
async function loadAndWatch({ client, prefix, publish }: Session, headers: Headers): Promise<void> {
  const toBase64 = (text: string): string => Buffer.from(text).toString('base64');
  // "0" is the character after "/".
  const range = { key: toBase64(prefix), range_end: toBase64(`${prefix.slice(0, -1)}0`) };
  const { entries, revision } = await loadRange(client, headers, range);
  publish(entries);

  const watch = await client.open({
    path: '/v3/watch',
    // A member that is cut off from its cluster then ends the watch, where it would otherwise go quiet.
    headers: { ...headers, 'grpc-metadata-hasleader': 'true' },
    body: { create_request: { ...range, start_revision: String(BigInt(revision) + 1n) } },
    holdMs: WATCH_MS,
  });
  try {
    for await (const { result } of jsonOf<WatchMessage>(requireOk(watch), true)) {
      if (!result || result.canceled) break;
      for (const { type, kv } of itemsOf(result.events)) {
        if (type === 'DELETE') entries.delete(fromBase64(kv?.key));
        else entries.set(fromBase64(kv?.key), fromBase64(kv?.value));
      }
      publish(entries);
    }
  } catch (error) {
    if (error instanceof TimedOut) return;
    throw error;
  }
  throw unavailable('it ended the watch');
}
