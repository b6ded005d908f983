import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { request } from 'node:https';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { describe, expect, it, type TestContext } from 'vitest';
import { call, post, watch } from '../support.js';
import { get, wire } from '../wire.js';
import { CA, issue, SERVER, TLS } from './certificates.js';

const folder = scratchFolder();
writeFileSync(
  join(folder, 'server.mjs'),
  `import process from 'node:process';
import { Buffer } from 'node:buffer';
import { contract, createBroadcaster, implement, serve } from '@tenon/rest';

let release;
const released = new Promise((resolve) => (release = resolve));
const at = (path, more) => ({ method: 'GET', path, ...more });
const Test = contract('test', '/', {
  echo: at('/echo', { method: 'POST' }),
  who: at('/who'),
  slow: at('/slow'),
  hang: at('/hang'),
  large: at('/large'),
  events: at('/events', { produces: ['text/event-stream'] }),
});
const test = implement(Test, {
  echo: ({ body }) => body,
  who: ({ baseUrl }) => baseUrl,
  slow: () => (console.log('entered'), released),
  hang: ({ signal }) => new Promise(() => (console.log('entered'), (signal.onabort = () => console.log('aborted')))),
  large: () => Buffer.alloc(2 ** 25),
  events: () => createBroadcaster().subscribe(),
});
const { upgrades, ...options } = JSON.parse(process.env.OPTIONS);
const handle = ({ socket, onStop }) => {
  socket.write('HTTP/1.1 101 Switching Protocols\\r\\n\\r\\n');
  onStop(() => socket.destroy());
};
const server = await serve({ resources: [test], port: 0, upgrades: upgrades && [{ protocol: 'echo', handle }], ...options });
console.log(server.url);
process.stdin.once('data', () => {
  server.close().then(() => console.log('closed'));
  console.log('closing');
});
process.stdin.on('end', () => release('done'));
`,
);

describe.each([
  ['bun', []],
  ['deno', ['run', '--allow-all', '--no-lock']],
])('on %s', (name, args) => {
  function launch(test: TestContext, options: object) {
    const env = { OPTIONS: JSON.stringify({ shutdownTimeout: '1h', ...options }), DENO_NO_UPDATE_CHECK: '1' };
    return startProgram(requireCondaProgram(test, name, name), [...args, 'server.mjs'], { cwd: folder, env });
  }

  async function start(test: TestContext, options: object = {}) {
    const { child, ended, output } = launch(test, options);
    const said = (text: string) => expect.poll(output).toContain(text);
    await said('://127.0.0.1');
    const url = /https?:\/\/127\S+/.exec(output())![0];
    const close = () => child.stdin.write('close') && said('closing');
    const finish = async () => child.stdin.end() && [await ended, output().includes('closed')];
    return { url, said, close, finish, output };
  }

  it('RST-94 serves, and on close finishes what runs, ends the rest, and lets the process end', async (test) => {
    const { url, said, close, finish } = await start(test);
    expect((await call(url, '/echo', post({ a: 1 }))).body).toEqual({ a: 1 });
    const idle = wire(url);
    expect((await idle.ask(get('/who'))).body).toBe('http://a/');
    expect((await idle.ask(get('http://b/who'))).body).toBe('http://b/');
    const events = await watch(url, '/events');
    const running = call(url, '/slow', { headers: { connection: 'keep-alive' } });
    await said('entered');

    await close();
    expect([await events.ended, await idle.next().catch(() => {})]).toEqual([true, undefined]);
    await expect(call(url, '/who')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
    const finished = finish();
    expect(await running).toMatchObject({ body: 'done', headers: { connection: 'close' } });
    expect(await finished).toEqual([0, true]);
  });

  it('RST-94 aborts and cuts what is left after the shutdown timeout', async (test) => {
    const { url, said, close, finish } = await start(test, { shutdownTimeout: 50 });
    const running = call(url, '/hang').catch(({ code }) => code);
    await said('entered');
    await close();
    await said('aborted');
    expect([await running, await finish()]).toEqual(['ECONNRESET', [0, true]]);
  });

  it('RST-94 aborts the signal when the client leaves', async (test) => {
    const { url, said } = await start(test);
    const client = wire(url);
    client.send(get('/hang'));
    await said('entered');
    client.socket.destroy();
    await said('aborted');
  });

  it('RST-94 forgets the connections that have closed', async (test) => {
    const { url } = await start(test, { maxConnections: 5 });
    for (let count = 0; count < 20; count++) {
      const client = wire(url);
      expect((await client.ask(get('/who'))).status).toBe(200);
      await once(client.socket.end().resume(), 'close');
    }
  });

  async function ask(url: string) {
    const [response] = await once(request(`${url}/who`, { ca: CA.cert, agent: false }).end(), 'response');
    return [response.socket.getPeerCertificate().subject?.CN, (await response.toArray()).join('')];
  }

  it('RST-94 speaks TLS, and reloads or says that it cannot', async (test) => {
    const certificate = join(folder, `${name}.pem`);
    writeFileSync(certificate, SERVER.cert + SERVER.key);
    const { url, said, close, finish } = await start(test, { tls: { certificate, reloadPeriod: 20 } });
    expect(await ask(url)).toEqual(['server', `${url}/`]);
    const next = issue('next', CA);
    writeFileSync(certificate, next.cert + next.key);
    if (name === 'bun') await said('cannot reload');
    else await expect.poll(() => ask(url)).toEqual(['next', `${url}/`]);
    await close();
    expect(await finish()).toEqual([0, true]);
  });

  it('RST-94 refuses client certificates', async (test) => {
    const { ended, output } = launch(test, { tls: { ...TLS, trustStore: CA.cert } });
    expect([await ended, output()]).toEqual([1, expect.stringContaining('tls.clientAuth: This runtime')]);
  });

  if (name === 'bun') {
    it('RST-94 refuses handlers of upgrades', async (test) => {
      const { ended, output } = launch(test, { upgrades: true });
      expect([await ended, output()]).toEqual([1, expect.stringContaining('upgrades[0]: This runtime')]);
    });
    return;
  }

  it('RST-94 on close, sends the whole of a large answer', async (test) => {
    const { url, close, finish } = await start(test);
    const download = httpRequest(`${url}/large`, { headers: { connection: 'keep-alive' }, agent: false }).end();
    const [response] = await once(download, 'response');
    await close();
    expect(Buffer.concat(await response.toArray()).length).toBe(2 ** 25);
    expect(await finish()).toEqual([0, true]);
  });

  it('RST-94 hands upgrades over', async (test) => {
    const { url, close, finish } = await start(test, { upgrades: true });
    const client = wire(url);
    const offer = async (protocol: string) =>
      (await client.ask(get('/who', 'connection: upgrade', `upgrade: ${protocol}`))).status;
    expect([await offer('h2c'), await offer('echo')]).toEqual([200, 101]);
    await close();
    expect(await finish()).toEqual([0, true]);
  });
});
