import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { runNode, startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';
import { accountOf } from './support.js';

async function start(cwd: string) {
  const env = { SERVER_PORT: '0', DATASOURCE_URL: undefined };
  const program = startProgram(process.execPath, [join(import.meta.dirname, '../dist/main.js')], { cwd, env });
  await expect.poll(program.output).toMatch(/http:\/\/127/);
  const url = /http:\/\/[\d.:]+/.exec(program.output())![0];
  await expect.poll(async () => (await fetch(`${url}/health/ready`)).status).toBe(200);
  const lines = () =>
    program
      .output()
      .match(/^.+\n/gm)!
      .map((line) => JSON.parse(line));
  return { ...program, url, lines };
}

it('runs with no settings, reports on itself, and keeps its users and their tokens over a restart', async () => {
  const folder = temporaryFolder();
  const first = await start(folder);
  const registered = await fetch(`${first.url}/api/users`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', origin: 'https://front.example' },
    body: JSON.stringify({ user: accountOf('writer') }),
  });
  const { token } = ((await registered.json()) as any).user;

  expect(registered.headers.get('access-control-allow-origin')).toBe('*');
  expect(await (await fetch(first.url)).text()).toContain('<title>Conduit</title>');
  expect(await (await fetch(`${first.url}/metrics`)).text()).toMatch(/^http_server.*"\/api\/users"/m);
  await expect.poll(first.lines).toContainEqual(expect.objectContaining({ route: '/api/users', status: 201 }));
  await first.kill('SIGTERM');
  expect(first.lines().filter(({ level }) => level !== 'info')).toMatchObject([
    { msg: expect.stringContaining('generated key') },
  ]);
  for (const secret of [token, 'open sesame']) expect(first.output()).not.toContain(secret);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['conduit.db', 'signing-key.pem']));

  const second = await start(folder);
  const current = await fetch(`${second.url}/api/user`, { headers: { authorization: `Token ${token}` } });
  expect(await current.json()).toMatchObject({ user: { username: 'writer' } });
});

it("has a page that compiles with a browser's types, and none of Node's", async () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

  expect(await runNode([tsc, '-p', join(import.meta.dirname, '../page')])).toMatchObject({ code: 0, stdout: '' });
});
