import assert from 'node:assert/strict';
import { test } from 'node:test';
import { issuer } from './issuer.js';
import { startService } from './service.js';

test('shows an account only to a caller with the role', async (t) => {
  const { http } = await startService(t);
  const callAs = async (groups: string[]) =>
    http.fetch('/account', { headers: { authorization: `Bearer ${await issuer.sign({ upn: 'tester', groups })}` } });

  assert.equal((await http.fetch('/account')).status, 401);
  assert.equal((await callAs([])).status, 403);
  assert.deepEqual(await (await callAs(['user'])).json(), { name: 'tester' });
});
