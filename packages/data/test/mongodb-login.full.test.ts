import { expect, it } from 'vitest';
import { checkLogins } from './mongodb-login-suite.js';
import { failureOf } from './support.js';

it('DAT-31 DAT-102 starts and is ready only with the login that MongoDB needs, and is closed by await using', async (test) => {
  const source = await (await checkLogins(test))({});
  const { db } = source;
  const findsBadly = async () => void (await db.collection('orders').findOne({ total: { $size: 'x' as never } }));

  expect((await failureOf(findsBadly())).stack).toContain('findsBadly');
  {
    await using open = source;
    await open.ping();
  }
  await expect(source.ping()).rejects.toMatchObject({ code: 'TENON_DATA_CLOSED' });
});
