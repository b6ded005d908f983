import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { listen } from 'test-support/apps';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { describe, expect, it, type TestContext } from 'vitest';

const script = join(import.meta.dirname, 'runtime-server.mjs');
const ARGUMENTS = {
  bun: ['--no-install'],
  deno: ['run', '--no-config', '--no-lock', '--cached-only', '--node-modules-dir=manual', '--allow-all'],
};

describe.each([
  ['bun', 'fetch'],
  ['bun', 'hono'],
  ['deno', 'fetch'],
  ['deno', 'hono'],
] as const)('the server of %s, with %s', (runtime, way) => {
  async function start(test: TestContext) {
    const path = requireCondaProgram(test, runtime, runtime);
    const UPSTREAM = await listen((_, response) =>
      response.setHeader('content-encoding', 'gzip').end(gzipSync('Hello')),
    );
    const env = { UPSTREAM, NO_COLOR: '1', DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };
    // Not from the root, where Bun would follow the paths of tsconfig.json to the source.
    const server = startProgram(path, [...ARGUMENTS[runtime], script, way], {
      cwd: join(import.meta.dirname, '../..'),
      env,
    });
    await expect.poll(server.output).toMatch(/Port \d+\./);
    const url = `http://127.0.0.1:${/Port (\d+)/.exec(server.output())![1]}`;
    const get = (path: string, init?: RequestInit) => fetch(url + path, init);
    const textOf = async (path: string) => (await get(path)).text();
    async function watch() {
      const events = (await get('/books/events')).body!.pipeThrough(new TextDecoderStream()).getReader();
      expect((await events.read()).value).toBe('data: first\n\n');
      return events;
    }
    return { server, get, textOf, watch };
  }

  it("serves endpoints with the client's address, and counts no success as aborted", async (test) => {
    const { server, get, textOf } = await start(test);
    const add = (body: string) =>
      get('/books', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const bytes = randomBytes(500_000);

    expect(await (await add('{"title":"Emma"}')).json()).toEqual({ title: 'Emma' });
    expect((await add('{}')).status).toBe(400);
    const copy = await get('/books/copy', { method: 'POST', body: bytes });
    expect(bytes.equals(Buffer.from(await copy.arrayBuffer()))).toBe(true);
    expect(await textOf('/books/address')).toBe('127.0.0.1');
    const cookies = await get('/books/cookies');
    expect([await cookies.text(), cookies.headers.getSetCookie()]).toEqual(['Hello', ['a=1', 'b=2']]);
    // Bun gives a Response of text no type.
    expect(cookies.headers.get('content-type')).toMatch(runtime === 'bun' ? 'application/octet-stream' : 'text/plain');
    expect(await textOf('/books/proxied')).toBe('Hello');
    expect((await get('/health/ready')).status).toBe(200);
    const own = await Promise.all([get('/own/1'), get('/own/many')]);
    expect(own.map(({ status }) => status)).toEqual(way === 'hono' ? [200, 429] : [404, 404]);

    const scraped = await textOf('/metrics');
    expect(scraped).toContain('http_route="/books/copy"');
    expect(scraped.includes('http_route="/own/{id}"')).toBe(way === 'hono');
    expect(scraped).not.toContain('aborted');
    expect(server.output()).not.toMatch(/error/i);
  });

  it('closes an event stream whose client leaves', async (test) => {
    const { server, watch } = await start(test);
    await (await watch()).cancel();
    await expect.poll(server.output).toContain('The events are closed: TENON_REST_CLIENT_GONE');
    expect(server.output()).not.toMatch(/error/i);
  });

  it('goes on serving after a stream has failed', async (test) => {
    const { server, textOf } = await start(test);
    const outcome = await textOf('/books/broken').catch(() => 'cut');
    // Bun ends the body of any stream that fails as if it were whole.
    if (runtime === 'deno') expect(outcome).toBe('cut');
    await expect.poll(server.output).toContain('A request failed');
    expect(await textOf('/books/address')).toBe('127.0.0.1');
  });

  it('lets a request finish at a stop, ends event streams, and exits by itself', async (test) => {
    const { server, textOf, watch } = await start(test);
    const events = await watch();
    const slow = textOf('/books/slow');
    await expect.poll(server.output).toContain('The slow request runs');

    server.child.kill('SIGTERM');
    expect(await slow).toBe('finished');
    expect((await events.read()).done).toBe(true);
    expect(await server.ended, server.output()).toBe(0);
    expect(server.output()).toMatch(/closed: TENON_REST_STOPPING\n.*Stopped/s);
  });
});
