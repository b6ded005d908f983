import { randomUUID } from 'node:crypto';
import { isUniqueViolation } from '@tenon/data';
import { Signer } from '@tenon/jwt';
import { HttpError, implement, RequestValidationError } from '@tenon/rest';
import { noAccount } from './accounts.js';
import { Users } from './contract/users.js';
import { Db } from './database.js';
import { hashPassword, isPassword } from './passwords.js';

// A token's subject is the user's id, so that is what `principal.name` holds in every handler.
// The response schema drops what it does not declare, such as the hash of the password.
export const users = implement(
  Users,
  { db: Db, signer: Signer },
  {
    async register({ body }, { db, signer }) {
      const { password, ...names } = body.user;
      const user = { ...names, id: randomUUID(), passwordHash: await hashPassword(password), bio: '', image: '' };
      await db.insertInto('users').values(user).execute().catch(refuseTaken);
      return { user: { ...user, token: await signer.sign({ sub: user.id }) } };
    },

    async login({ body }, { db, signer }) {
      const user = await db.selectFrom('users').selectAll().where('email', '=', body.user.email).executeTakeFirst();
      if (!user || !(await isPassword(body.user.password, user.passwordHash))) {
        throw new HttpError(401, 'The email or the password is wrong.');
      }
      return { user: { ...user, token: await signer.sign({ sub: user.id }) } };
    },

    // These two sign the caller's own claims again, so only a login can give a token a later expiry.
    async current({ principal }, { db, signer }) {
      const user = await db
        .selectFrom('users')
        .selectAll()
        .where('id', '=', principal.name)
        .executeTakeFirstOrThrow(noAccount);
      return { user: { ...user, token: await signer.sign(principal.claims) } };
    },

    async update({ body, principal }, { db, signer }) {
      const { password, ...changes } = body.user;
      const user = await db
        .updateTable('users')
        .set({ ...changes, passwordHash: password && (await hashPassword(password)) })
        .where('id', '=', principal.name)
        .returningAll()
        .executeTakeFirstOrThrow(noAccount)
        .catch(refuseTaken);
      return { user: { ...user, token: await signer.sign(principal.claims) } };
    },
  },
);

function refuseTaken(error: unknown): never {
  const field = ['email', 'username'].find((column) => isUniqueViolation(error, column));
  throw field ? new RequestValidationError([{ in: 'body', pointer: `/user/${field}`, detail: 'is taken' }]) : error;
}
