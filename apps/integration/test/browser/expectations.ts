import { expect } from 'vitest';
import type { FrontEnd } from './front-end.js';

export type Run = (step: keyof FrontEnd) => unknown;

/** JSON calls, an upload, an event stream with a bearer token, and an abort. */
export async function expectToWork(run: Run, log: string[]) {
  expect(await run('json')).toEqual([{ id: 1, title: 'Emma' }, { id: 2, title: 'Ünë' }, { missing: 3 }]);
  expect(await run('upload')).toEqual({ title: 'Emma', name: 'ü.png', bytes: [0, 13, 10, 255] });
  expect(await run('firstEvent')).toEqual({ to: 'Bearer token' });
  await expect.poll(() => log).toContain('watch left');
  await run('hang');
  await expect.poll(() => log).toContain('hang began');
  expect(await run('abort')).toBe('enough');
  await expect.poll(() => log).toContain('hang left');
}
