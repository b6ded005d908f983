import { join } from 'node:path';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';

it('CORE-73 run prints the problems of a start with no control character, and no line of theirs', async () => {
  const program = String.raw`
    import { createApp, run } from '@tenon/core';
    const fail = () => { throw new Error('No user \x1b[2J\nINFO forged', { cause: new Error('\u202ewhy') }); };
    await run(createApp({ modules: [{ name: 'm', declare: ({ onStart }) => onStart('plan', fail) }] }));`;

  const { code, stderr } = await runNode(['--input-type=module', '-e', program], {
    cwd: join(import.meta.dirname, '..'),
  });

  expect(code).toBe(1);
  expect(stderr.match(/^\S.*/gm)).toEqual(['Cannot start (1 problem):', 'Error: No user \\x1B[2J']);
  expect(stderr).toContain('1. m: No user \\x1B[2J\n  INFO forged');
  expect(stderr).toContain('\\u202Ewhy');
});

it.each([
  ['true', /^$/],
  ['false', /^Cannot start/],
  ['fail()', /^Cannot start/],
])('CORE-87 run offers a failure to the logger, which answers %s', async (answer, printed) => {
  const program = `
    import { createApp, defaultLogger, Logger, run } from '@tenon/core';
    const fail = () => { throw new Error('No'); };
    const logger = { ...defaultLogger, reportFailure: ({ code }) => (console.log(code), ${answer}) };
    const declare = ({ provide, onStart }) => (provide(Logger, () => logger), onStart('plan', fail));
    await run(createApp({ modules: [{ name: 'm', declare }] }));`;

  const result = await runNode(['--input-type=module', '-e', program], { cwd: join(import.meta.dirname, '..') });

  expect(result).toEqual({ code: 1, stdout: 'TENON_STARTUP\n', stderr: expect.stringMatching(printed) });
});

it.each([
  ['shop.url', {}, /^WARN The environment sets SHOP_URL, which the app has not read.*config\(\).*\nCannot start/],
  ['shop.url', { 'shop.url': 'read' }, /^Cannot start/],
  ['shop.name', {}, /^Cannot start/],
  ['shop', {}, /^Cannot start/],
])('CORE-18 run names a variable that was set but not read, for %s with %o', async (where, defaults, printed) => {
  const program = `
    import { createApp, run, StartupError } from '@tenon/core';
    Object.assign(process.env, { SHOP_URL: 'secret', SHOP: 'secret', SHOP_NAME: '' });
    const fail = () => { throw new StartupError([{ code: 'X', where: '${where}', message: 'Set it.' }]); };
    const modules = [{ name: 'm', declare: ({ onStart }) => onStart('plan', fail) }];
    await run(createApp({ modules, defaults: ${JSON.stringify(defaults)} }));`;

  const { stderr } = await runNode(['--input-type=module', '-e', program], { cwd: join(import.meta.dirname, '..') });

  expect(stderr).toMatch(printed);
  expect(stderr).not.toContain('secret');
});
