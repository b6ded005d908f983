import type { ServerResponse } from 'node:http';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';
import { issuer, listen, sign, stranger } from './support.js';

// Fetches have no timeout here, so a process that one holds never exits.
const PROGRAM = `
  import { createVerifier } from '@tenon/jwt';
  AbortSignal.timeout = () => new AbortController().signal;
  const [issuer, keyLocation, token] = process.argv.slice(1);
  let now = Date.now();
  const auth = await createVerifier({ issuer, keyLocation, clock: () => now });
  now += 600_000;
  console.log((await auth.verify(token)).name);`;

async function refetchingFor(token: string) {
  const fetches: ServerResponse[] = [];
  const url = await listen((_, response) => fetches.push(response) === 1 && response.end(JSON.stringify(issuer.jwks)));
  const args = ['--input-type=module', '--eval', PROGRAM, issuer.issuer, url, token];
  return { fetches, ...startProgram(process.execPath, args, { cwd: import.meta.dirname }) };
}

it('JWT-50 lets the process exit during a refetch, unless a token waits for it', async () => {
  const waiting = await refetchingFor(await stranger.sign({ sub: 'rotated' }));
  await expect.poll(() => waiting.fetches).toHaveLength(2);

  const served = await refetchingFor(await sign());
  expect([await served.ended, served.output()]).toEqual([0, 'user\n']);

  waiting.fetches[1]!.end(JSON.stringify(stranger.jwks));
  expect([await waiting.ended, waiting.output()]).toEqual([0, 'rotated\n']);
});
