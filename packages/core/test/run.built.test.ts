import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

/** Runs an app whose one module is declared by the given code, in a process that a timer would keep alive. */
function launch(declaration: string) {
  const program = `
    import { createApp, run, TenonError } from '@tenon/core';
    setInterval(() => {}, 1000);
    await run(createApp({ name: 'shop', modules: [{ name: 'm', declare(setup) { ${declaration} } }] }));
    console.log('started');`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
    cwd: join(import.meta.dirname, '..'),
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => {
    output.stdout += chunk;
  });
  child.stderr.on('data', (chunk) => {
    output.stderr += chunk;
  });
  return {
    child,
    started: once(child.stdout, 'data'),
    ended: once(child, 'close').then(([code]) => ({ code, ...output })),
  };
}

it.each(['SIGTERM', 'SIGINT'] as const)(
  'CORE-17 %s stops the app and ends the process, even if it comes twice',
  async (signal) => {
    const { child, started, ended } = launch(`
    setup.onDrain(() => new Promise((resolve) => { process.once('${signal}', resolve); process.kill(process.pid, '${signal}'); }));
    setup.onStop(() => console.log('closed'));`);
    await started;
    child.kill(signal);
    expect(await ended).toEqual({ code: 0, stdout: 'started\nclosed\n', stderr: '' });
  },
);

it('CORE-17 a later signal ends a stop that hangs', async () => {
  const { child, started, ended } = launch('setup.onDrain(() => new Promise(() => {}));');
  await started;
  const repeat = setInterval(() => child.kill('SIGINT'), 100);
  onTestFinished(() => clearInterval(repeat));
  expect((await ended).code).toBe(1);
});

it('CORE-18 a failed start prints its problems and exits with 1', async () => {
  const ours = await launch(`setup.onStart('plan', () => { throw new TenonError('X', 'Set the key.'); });`).ended;
  const foreign = await launch(`setup.onStart('plan', function broken() { null.read; });`).ended;

  expect(ours).toEqual({ code: 1, stdout: '', stderr: 'Cannot start shop (1 problem):\n  1. m: Set the key.\n' });
  expect(foreign).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('at broken') });
});

it('CORE-17 a stop that fails is printed, and ends the process with code 1', async () => {
  const { child, started, ended } = launch(`setup.onStop(() => { throw new Error('stuck'); });`);
  await started;
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('stuck') });
});

it('CORE-17 a signal during the start undoes it, and is no failure', async () => {
  const { ended } = launch(`setup.onStart('plan', () => new Promise((resolve) => {
    setup.onStop(() => console.log('closed'));
    process.once('SIGTERM', resolve).kill(process.pid, 'SIGTERM');
  }));`);
  expect(await ended).toEqual({ code: 0, stdout: 'closed\n', stderr: '' });
});

it('CORE-17 the process ends only when a second app has stopped too', async () => {
  const { child, started, ended } = launch(`
    const closeLater = () => new Promise(setImmediate).then(() => console.log('closed'));
    setup.onStart('services', () => run(createApp({ modules: [{ name: 'n', declare: (it) => it.onStop(closeLater) }] })));`);
  await started;
  child.kill('SIGTERM');
  expect(await ended).toEqual({ code: 0, stdout: 'started\nclosed\n', stderr: '' });
});
