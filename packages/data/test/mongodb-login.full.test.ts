import { expect, it } from 'vitest';
import { checkLogins } from './mongodb-login-suite.js';
import { failureOf } from './support.js';

it('DAT-31 starts and is ready only with the login that MongoDB needs', async (test) => {
  const { db } = await (await checkLogins(test))({});
  const findsBadly = async () => void (await db.collection('orders').findOne({ total: { $size: 'x' as never } }));

  expect((await failureOf(findsBadly())).stack).toContain('findsBadly');
});
