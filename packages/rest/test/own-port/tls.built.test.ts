import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { Agent, type RequestOptions, request } from 'node:https';
import { join } from 'node:path';
import { connect, type TLSSocket } from 'node:tls';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { Inspectors } from '@tenon/core';
import { clientCertificateOf, createHandler, HttpHandler, HttpServer, rest, serve } from '@tenon/rest';
import { temporaryFolder } from 'test-support/folders';
import { describe, expect, it, onTestFinished } from 'vitest';
import { appOf, call, fakeLogger, gate, one, probe, served, startApp, work } from '../support.js';
import { get, turns, wire, wires } from '../wire.js';
import { CA, type Issued, issue, SERVER, TLS } from './certificates.js';

const OTHER_CA = issue('other ca');
const [ALICE, STRANGER] = [issue('alice', CA), issue('stranger', OTHER_CA)];
const ENCRYPTED = SERVER.privateKey.export({
  type: 'pkcs8',
  format: 'pem',
  cipher: 'aes-256-cbc',
  passphrase: 'sesame',
});

const resources = [one({}, ({ clientCertificate, baseUrl }) => ({ client: clientCertificate?.subject, baseUrl }))];
const as = ({ cert, key }: Issued) => ({ cert, key });
const warningsOf = (logger: ReturnType<typeof fakeLogger>) => logger.warn.mock.calls.map(([, message]) => message);

async function ask(url: string, options: RequestOptions = {}) {
  const [response] = await once(request(url, { ca: CA.cert, agent: false, ...options }).end(), 'response');
  const socket: TLSSocket = response.socket;
  const facts = { isResumed: socket.isSessionReused(), server: socket.getPeerCertificate().subject?.CN };
  const text = Buffer.concat(await response.toArray()).toString();
  return { ...facts, status: response.statusCode, text, ...(text.startsWith('{"') && JSON.parse(text)) };
}

/** Who the handler takes the client to be. */
const whoIs = (url: string, options?: RequestOptions) =>
  ask(url, options).then(
    ({ client }) => client ?? 'nobody',
    () => 'refused',
  );

/** Writes the files whole, and gives their paths. */
function filesOf<Name extends string>(contents: Record<Name, string | Buffer>, folder = temporaryFolder()) {
  const paths = Object.entries<string | Buffer>(contents).map(([name, content]) => {
    const path = join(folder, `${name}.pem`);
    writeFileSync(`${path}.new`, content);
    renameSync(`${path}.new`, path);
    return [name, path];
  });
  return Object.fromEntries(paths) as Record<Name, string>;
}

async function handshake(url: string, options: object = {}) {
  const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), ca: CA.cert, ...options });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'secureConnect');
  return socket.on('error', () => {});
}

describe('serving', () => {
  const intermediate = issue('intermediate', CA, { isCa: true });
  const below = issue('server', intermediate);

  it.each<[string, () => object]>([
    ['text', () => TLS],
    ['bytes', () => ({ certificate: Buffer.from(SERVER.cert), key: Buffer.from(SERVER.key) })],
    ['paths', () => filesOf(TLS)],
    [
      'file URLs',
      () => ({ certificate: pathToFileURL(filesOf(TLS).certificate), key: pathToFileURL(filesOf(TLS).key).href }),
    ],
    ['one file', () => filesOf({ certificate: (SERVER.key + SERVER.cert).replaceAll('\n', '\r\n') })],
    ['a chain', () => ({ certificate: below.cert + intermediate.cert, key: below.key })],
    ['an encrypted key', () => ({ ...TLS, key: ENCRYPTED, keyPassword: 'sesame' })],
  ])('RST-85 speaks only TLS, given %s', async (_, tls) => {
    const { url } = await served({ resources, tls: tls() });
    expect(url).toMatch(/^https:\/\/127\.0\.0\.1:\d+$/);
    expect(await ask(url)).toMatchObject({ server: 'server', baseUrl: `${url}/` });
    await expect(call(url, '/')).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('RST-85 RST-86 takes keys over options, and shows no secret', async () => {
    const logger = fakeLogger();
    const files = filesOf({ certificate: SERVER.cert, key: ENCRYPTED, first: CA.cert, second: OTHER_CA.cert });
    const keys = {
      'server.tls.certificate': files.certificate,
      'server.tls.key': files.key,
      'server.tls.key-password': 'sesame',
      'server.tls.trust-store': `${files.first},${files.second}`,
      'server.tls.client-auth': 'requested',
    };
    const tls = { certificate: 'missing.pem', clientAuth: 'none' } as const;
    const { app, url } = await startApp([rest({ resources, tls })], keys, logger);
    const clients = await Promise.all([as(ALICE), as(STRANGER), {}].map((client) => whoIs(url, client)));
    expect(clients).toEqual(['CN=alice', 'CN=stranger', 'nobody']);
    const shown = [logger.info.mock.calls, await Promise.all(app.all(Inspectors).map((one) => one.inspect()))];
    expect(inspect(shown, { depth: 9 })).not.toMatch(/sesame|PRIVATE/);
    expect(logger.warn).not.toHaveBeenCalled();
  });
});

describe('mistakes', () => {
  const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({ type: 'pkcs8', format: 'pem' });
  const inBase64 = Buffer.from(SERVER.key).toString('base64').replaceAll('/', '').slice(0, 200);

  it.each<[string, RegExp, object]>([
    ['tls.certificate', /missing\.pem cannot be read \(ENOENT\)/, { certificate: 'missing.pem' }],
    ['tls.certificate', /holds no PEM certificate/, { certificate: SERVER.key }],
    ['tls.certificate', /incomplete, in certificate 2/, { certificate: SERVER.cert + CA.cert.slice(0, 200) }],
    ['tls.certificate', /needs a certificate/, { certificate: undefined }],
    ['tls.certificate', /must be a path/, { certificate: Buffer.from([48, 130]) }],
    ['tls.key', /holds no PEM private key/, { key: undefined }],
    ['tls.key', /^The file cannot be read/, { key: inBase64 }],
    ['tls.key', /damaged or incomplete/, { key: SERVER.key.slice(0, 100) }],
    ['tls.key', /encrypted key\. Set "tls\.keyPassword"/, { key: ENCRYPTED }],
    ['tls.key', /"tls\.keyPassword" does not decrypt/, { key: ENCRYPTED, keyPassword: 'sesame?' }],
    ['tls.key', /does not fit/, { key: ALICE.key }],
    ['tls.key', /does not fit/, { key: rsa }],
    ['tls.trustStore', /no CA is trusted/, { clientAuth: 'required' }],
    ['tls.trustStore', /no CA is trusted/, { clientAuth: 'requested', trustStore: [] }],
    ['tls.trustStore', /holds no PEM certificate/, { trustStore: [CA.cert, CA.key] }],
    ['tls.clientAuth', /none, requested or required/, { clientAuth: true }],
    ['tls', /"cert" is not an option/, { cert: SERVER.cert }],
  ])('RST-86 fails the start at %s with %s, and tells no secret', async (where, message, change) => {
    const options = { resources, tls: { ...TLS, ...change } };
    for (const start of [() => serve({ ...options, port: 0 }), () => appOf([rest(options)]).start()]) {
      const error: any = await start().catch((error) => error);
      expect(error.problems).toMatchObject([{ where, message: expect.stringMatching(message) }]);
      const told = inspect(error, { depth: 9 });
      expect(['sesame', inBase64, SERVER.key.slice(30, 90)].filter((secret) => told.includes(secret))).toEqual([]);
    }
  });

  it.each([
    [{ 'server.tls.trust-store': 'ca.pem' }, 'server.tls.certificate', /needs a certificate/],
    [{ 'server.tls.client-auth': 'required' }, 'server.tls.certificate', /needs a certificate/],
    [{ 'server.tls.certificate': SERVER.cert + SERVER.key }, 'server.tls.certificate', /free of private keys/],
    [{ 'management.tls.enabled': true, 'management.port': 0 }, 'management.tls.enabled', /server\.tls\.certificate/],
    [
      { 'management.tls.enabled': true, 'server.tls.certificate': SERVER.cert, 'server.tls.key': SERVER.key },
      'management.tls.enabled',
      /management\.port/,
    ],
  ])('RST-86 RST-89 never falls back on plain HTTP (%#)', async (keys, where, message) => {
    const problems = [{ where, message: expect.stringMatching(message) }];
    await expect(appOf([rest()], keys).start()).rejects.toMatchObject({ problems });
  });

  it('RST-86 lists these problems with all others', async () => {
    const error = await serve({ resources, port: -1, tls: { certificate: 'a.pem', key: 'b.pem' } }).catch((e) => e);
    expect(error.problems.map(({ where }: any) => where)).toEqual(['port', 'tls.certificate', 'tls.key']);
    expect(() => createHandler({ resources, tls: TLS } as any)).toThrow('"tls" is not an option');
  });

  it('RST-86 warns of an expired certificate, and of what has no effect', async () => {
    const logger = fakeLogger();
    const { cert, key } = issue('old', CA, { days: -1 });
    await served({ resources, logger, tls: { certificate: cert, key, trustStore: CA.cert, clientAuth: 'none' } });
    const tls = { certificate: 'missing.pem', trustStore: 'missing.pem' };
    await appOf([rest({ listen: false, tls })], {}, logger).start();
    expect(warningsOf(logger)).toEqual([
      '"tls.trustStore" has no effect, since "tls.clientAuth" is none.',
      expect.stringContaining('is valid only from'),
      '"tls.certificate" has no effect on the port of a host.',
      '"tls.trustStore" has no effect on the port of a host.',
    ]);
  });
});

describe.each(['TLSv1.2', 'TLSv1.3'] as const)('client certificates under %s', (maxVersion) => {
  const clients = [ALICE, STRANGER, issue('expired', CA, { days: -1 }), issue('alice')];

  it.each([
    ['none', 'nobody', 'nobody'],
    ['requested', 'CN=alice', 'nobody'],
    ['required', 'CN=alice', 'refused'],
    [undefined, 'CN=alice', 'refused'],
  ] as const)('RST-87 with %s, a trusted client is %s and any other %s', async (clientAuth, trusted, other) => {
    const { url } = await served({ resources, logger: fakeLogger(), tls: { ...TLS, trustStore: CA.cert, clientAuth } });
    const seen = [];
    for (const client of [...clients.map(as), {}]) {
      // The agent offers the session of its first connection on the second.
      const options = { ...client, maxVersion, agent: new Agent() };
      seen.push([await whoIs(url, options), await whoIs(url, options)]);
    }
    expect(seen).toEqual([[trusted, trusted], ...Array(4).fill([other, other])]);
    // Node may end the connection over a false signature, even where no certificate is needed.
    expect([other, 'refused']).toContain(await whoIs(url, { ...as(issue('alice', issue('ca'))), maxVersion }));
  });

  it('RST-87 resumes sessions only where no certificate is asked for', async () => {
    const resumed = [];
    for (const trustStore of [[], CA.cert]) {
      const { url } = await served({ resources, tls: { ...TLS, trustStore } });
      const options = { ...as(ALICE), maxVersion, agent: new Agent() };
      await ask(url, options);
      resumed.push((await ask(url, options)).isResumed);
    }
    expect(resumed).toEqual([true, false]);
  });
});

it('RST-87 refuses to renegotiate', async () => {
  const { url } = await served({ resources, tls: { ...TLS, trustStore: CA.cert } });
  const socket = await handshake(url, { ...as(ALICE), maxVersion: 'TLSv1.2' });
  const outcome = await new Promise((resolve) => socket.resume().on('error', resolve).renegotiate({}, resolve));
  expect(outcome).toMatchObject({ code: 'ERR_SSL_NO_RENEGOTIATION' });
});

it('RST-87 tells filters too, on each request of a connection, and nobody without a TLS socket', async () => {
  const seen: unknown[] = [];
  const filters = [{ onRequest: ({ request }: any) => void seen.push(clientCertificateOf(request)?.subject) }];
  const { app, url } = await startApp([rest({ resources, filters, tls: { ...TLS, trustStore: CA.cert } })]);
  const options = { ...as(ALICE), agent: new Agent({ keepAlive: true }) };
  await ask(url, options);
  await ask(url, options);
  await app.get(HttpHandler).fetch('https://localhost/');
  expect(seen).toEqual(['CN=alice', 'CN=alice', undefined]);
});

describe('reloading', () => {
  const NEXT = issue('next', CA);
  const serverAt = (url: string) => async () => (await ask(url)).server;

  it('RST-88 follows the symlink that Kubernetes swaps, on both ports, and keeps open connections', async () => {
    const folder = temporaryFolder();
    function project({ name, cert, key }: Issued) {
      mkdirSync(join(folder, name));
      filesOf({ cert, key }, join(folder, name));
      symlinkSync(name, join(folder, '..data_tmp'));
      renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
    }
    project(SERVER);
    for (const name of ['cert.pem', 'key.pem']) symlinkSync(join('..data', name), join(folder, name));
    const tls = { certificate: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
    const keys = { 'server.tls.reload-period': '5ms', 'management.port': 0, 'management.tls.enabled': true };
    const { app, url } = await startApp([rest({ resources, tls })], keys);
    const agent = new Agent({ keepAlive: true });
    await ask(url, { agent });

    for (const [old, next] of [
      [SERVER, NEXT],
      [NEXT, issue('third', CA)],
    ] as const) {
      project(next);
      rmSync(join(folder, old.name), { recursive: true });
      await expect.poll(serverAt(url)).toBe(next.name);
      await expect.poll(serverAt(app.get(HttpServer).managementUrl)).toBe(next.name);
    }
    expect((await ask(url, { agent })).server).toBe('server');
  });

  it('RST-88 keeps the old pair while the files are unfit, warns once of each fault, and tries again', async () => {
    const [folder, logger] = [temporaryFolder(), fakeLogger()];
    const files = filesOf(TLS, folder);
    const { url } = await served({ resources, logger, tls: { ...files, reloadPeriod: 1 } });
    const unwatched = await served({ resources, tls: { ...files, reloadPeriod: 0 } });
    const faults: [string, () => unknown][] = [
      ['does not fit', () => filesOf({ certificate: NEXT.cert }, folder)],
      ['ENOENT', () => rmSync(files.key)],
      ['incomplete', () => filesOf({ key: NEXT.key.slice(0, 99) }, folder)],
    ];
    for (const [fault, cause] of faults) {
      cause();
      await expect.poll(() => warningsOf(logger).at(-1)).toContain(fault);
      expect(await serverAt(url)()).toBe('server');
    }
    filesOf({ key: NEXT.key }, folder);
    await expect.poll(serverAt(url)).toBe('next');
    expect([warningsOf(logger).length, await serverAt(unwatched.url)()]).toEqual([3, 'server']);
    expect(logger.info.mock.calls.filter(([, message]) => /Reloaded/.test(message))).toHaveLength(1);
  });

  it('RST-88 withdraws a CA from new, resumed and open connections, also while the pair is broken', async () => {
    const [folder, entered, release] = [temporaryFolder(), gate(), gate<string>()];
    const tls = { ...filesOf({ ...TLS, trustStore: CA.cert }, folder), reloadPeriod: 5 };
    const slow = work(() => entered.open() ?? release.opened);
    const { url } = await served({ resources: [...resources, ...slow], logger: fakeLogger(), tls });
    const returning = { ...as(ALICE), agent: new Agent() };
    expect([await whoIs(url, returning), await whoIs(url, as(STRANGER))]).toEqual(['CN=alice', 'refused']);
    const [idle, busy] = [await handshake(url, as(ALICE)), await handshake(url, as(ALICE))];
    const idleClosed = once(idle.resume(), 'close');
    busy.write(get('/work/1'));
    await entered.opened;

    filesOf({ key: NEXT.key }, folder);
    filesOf({ trustStore: OTHER_CA.cert }, folder);
    await expect.poll(() => whoIs(url, as(STRANGER))).toBe('CN=stranger');
    release.open('done');

    expect(await whoIs(url, returning)).toBe('refused');
    expect((await busy.toArray()).join('')).toMatch(/^HTTP\/1.1 200.*connection: close.*done$/is);
    await idleClosed;
  });
});

describe('the management port', () => {
  const tls = { ...TLS, trustStore: CA.cert };

  it('RST-89 is plain, or on request has TLS that asks for no certificate', async () => {
    const logger = fakeLogger();
    const start = async (keys: object) =>
      (await startApp([rest({ tls }), probe], { 'management.port': 0, ...keys }, logger)).app.get(HttpServer);
    const [plain, secure] = [await start({}), await start({ 'management.tls.enabled': true })];
    expect([
      await (await fetch(`${plain.managementUrl}/probe`)).text(),
      (await ask(`${secure.managementUrl}/probe`)).text,
    ]).toEqual(['up', 'up']);
    expect([await whoIs(plain.url), await whoIs(secure.url)]).toEqual(['refused', 'refused']);
    expect(logger.warn).not.toHaveBeenCalled();
  });

  it('RST-89 is advised where probes would need a certificate', async () => {
    const logger = fakeLogger();
    const { url } = await startApp([rest({ tls }), probe], {}, logger);
    expect([await whoIs(`${url}/probe`), (await ask(`${url}/probe`, as(ALICE))).text]).toEqual(['refused', 'up']);
    expect(warningsOf(logger)).toEqual([expect.stringContaining('Set "management.port"')]);
  });
});

describe('a handshake that never ends', () => {
  /** Begins a long record, and then sends a byte of it now and then. */
  function dribble({ socket }: ReturnType<typeof wire>) {
    socket.write(Buffer.from('1603013e80', 'hex'));
    const timer = setInterval(() => socket.write('\x01'), 20);
    onTestFinished(() => clearInterval(timer));
  }
  const endOf = ({ next }: ReturnType<typeof wire>) => next().catch(() => {});

  it('RST-90 is cut after the timeout for headers, whatever the client sends', async () => {
    const { url } = await served({ resources, tls: TLS, headersTimeout: 200 });
    const [silent, slow] = [wire(url), wire(url)];
    dribble(slow);
    expect(await Promise.all([silent, slow].map(endOf))).toEqual([undefined, undefined]);
  });

  it('RST-90 counts towards the cap, and does not hold a stop', async () => {
    const limits = { maxConnections: 2, headersTimeout: '1h', requestTimeout: '1h', shutdownTimeout: '1h' };
    const { url, close } = await served({ resources, logger: fakeLogger(), tls: TLS, ...limits });
    const [silent, slow] = await wires(url, 2);
    dribble(slow);
    expect((await ask(url)).status).toBe(503);
    await close();
    expect(await Promise.all([silent, slow].map(endOf))).toEqual([undefined, undefined]);
  });

  it('RST-90 frees its place when it fails', async () => {
    const { url } = await served({ resources, tls: { ...TLS, trustStore: CA.cert }, maxConnections: 1 });
    for (const fail of [() => call(url, '/').catch(() => {}), () => whoIs(url), () => whoIs(url, as(STRANGER))]) {
      await fail();
      await turns();
    }
    expect(await whoIs(url, as(ALICE))).toBe('CN=alice');
  });
});

it('RST-90 RST-60 answers pipelined requests that span records, and come while an answer is backed up', async () => {
  const entered = gate();
  const large = one({}, () => entered.open() ?? Buffer.alloc(2 ** 25));
  const socket = await handshake((await served({ resources: [large, ...work()], tls: TLS })).url);
  socket.write(get('/'));
  await entered.opened;
  await turns();
  socket.write(get('/work/1').repeat(3000) + get('/work/1', 'connection: close'));
  await turns();
  const text = Buffer.concat(await socket.toArray()).toString('latin1');
  expect(text.split('HTTP/1.1 200').length - 1).toBe(3002);
});
