import { expect, it } from 'vitest';
import { Db } from '../src/database.js';
import { accountOf, draftOf, type EmptyDatabase, publish, startConduit } from './support.js';

const claimsOf = (token: string) => JSON.parse(Buffer.from(token.split('.')[1]!, 'base64url').toString());

export function usersSuite(emptyDatabase: EmptyDatabase): void {
  it('registers a user, who can then log in, and stores only a salted hash of the password', async (test) => {
    const { app, visitor, callerWith, signUp } = await startConduit(await emptyDatabase(test));
    const user = { username: 'writer', email: 'writer@example.com', bio: '', image: '', token: expect.any(String) };
    const logIn = (email: string, password: string) => visitor('POST /users/login', { user: { email, password } });

    const registered = await visitor('POST /users', { user: accountOf('writer') });
    const loggedIn = await logIn('Writer@Example.com', 'open sesame');
    const current = await callerWith(loggedIn.body.user.token)('GET /user');

    expect([registered, loggedIn, current].map(({ status, body }) => [status, body])).toEqual([
      [201, { user }],
      [200, { user }],
      [200, { user }],
    ]);
    expect(claimsOf(current.body.user.token)).toEqual(claimsOf(loggedIn.body.user.token));
    expect((await logIn('writer@example.com', 'open barley')).status).toBe(401);
    expect((await logIn('nobody@example.com', 'open sesame')).status).toBe(401);

    await signUp('reader');
    const [first, second] = await app.get(Db).selectFrom('users').select('passwordHash').execute();
    expect(first!.passwordHash).toMatch(/^scrypt:32768:8:3:[\w+/=]{24}:[\w+/=]{44}$/);
    expect(first).not.toEqual(second);
  });

  it('changes only the fields that are sent', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const writer = await signUp('writer');
    const logIn = async (password: string) =>
      (await visitor('POST /users/login', { user: { email: 'writer@example.com', password } })).status;
    const changes = { username: 'author', bio: 'Writes', image: 'https://example.com/me.png' };

    expect((await writer('PUT /user', { user: changes })).body.user).toMatchObject(changes);
    expect(await logIn('open sesame')).toBe(200);
    expect((await writer('PUT /user', { user: { password: 'open barley' } })).body.user).toMatchObject(changes);
    expect([await logIn('open sesame'), await logIn('open barley')]).toEqual([401, 200]);
  });

  it('refuses a taken name and bad input with 422 and messages', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer] = [await signUp('writer'), await signUp('reader')];
    const register = (user: object) => visitor('POST /users', { user: { ...accountOf('third'), ...user } });
    const update = (user: object) => writer('PUT /user', { user });
    const refusals = [
      [await register({ email: 'WRITER@example.com' }), 'email: is taken'],
      [await register({ username: 'writer' }), 'username: is taken'],
      [await register({ email: 'third' }), 'email: '],
      [await register({ username: 'a/b' }), 'username: '],
      [await register({ password: 'seven..' }), 'password: '],
      [await visitor('POST /users', '{"user":'), 'body: '],
      [await update({ username: 'reader' }), 'username: is taken'],
      [await update({ image: 'ftp://example.com/me.png' }), 'image: '],
      [await update({ bio: 'a\0b' }), 'bio: '],
      [await update({ id: 'other' }), 'user: must have a field'],
    ] as const;

    for (const [{ status, body }, message] of refusals) {
      expect([status, body]).toEqual([422, { errors: { body: [expect.stringContaining(message)] } }]);
    }
  });

  it('answers 401 without a token where one is needed, and to a bad token except at the login', async (test) => {
    const { visitor, callerWith, document } = await startConduit(await emptyDatabase(test));
    const open = [];
    for (const [path, operations] of Object.entries<object>(document.paths)) {
      for (const method of Object.keys(operations)) {
        const request = `${method.toUpperCase()} ${path.slice('/api'.length).replace(/\{\w+\}/g, '1')}`;
        const statuses = [(await visitor(request)).status, (await callerWith('stale')(request)).status];
        if (statuses[0] !== 401 || statuses[1] !== 401) open.push(`${request} ${statuses.join(' ')}`);
      }
    }

    expect(open.sort()).toEqual([
      'GET /articles 200 401',
      'GET /articles/1 404 401',
      'GET /articles/1/comments 404 401',
      'GET /profiles/1 404 401',
      'GET /tags 200 200',
      'POST /users 422 422',
      'POST /users/login 422 422',
    ]);
  });

  it('answers 401 where a valid token names an account that is gone', async (test) => {
    const { app, signUp } = await startConduit(await emptyDatabase(test));
    const [slug, gone] = [await publish(await signUp('writer'), 'Tea'), await signUp('gone')];
    await app.get(Db).deleteFrom('users').where('username', '=', 'gone').execute();

    const answers = [
      await gone('GET /user'),
      await gone('PUT /user', { user: { bio: 'Back' } }),
      await gone('POST /profiles/writer/follow'),
      await gone('POST /articles', { article: draftOf('Cake') }),
      await gone(`POST /articles/${slug}/favorite`),
      await gone(`POST /articles/${slug}/comments`, { comment: { body: 'Good' } }),
    ];

    expect(answers.map(({ status, headers }) => [status, headers.has('www-authenticate')])).toEqual(
      Array(6).fill([401, true]),
    );
  });

  it('allows an address ten logins a minute, and goes on serving its other requests', async (test) => {
    const { visitor } = await startConduit(await emptyDatabase(test));
    const logIn = () => visitor('POST /users/login', { user: accountOf('nobody') });

    const answers = await Promise.all(Array.from({ length: 11 }, logIn));

    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429]);
    expect((await visitor('GET /articles')).status).toBe(200);
  });

  it('shows a profile with whether the reader follows it', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    const profile = (following: boolean) => ({ profile: { username: 'writer', bio: '', image: '', following } });

    await reader('POST /profiles/writer/follow');
    expect((await reader('POST /profiles/writer/follow')).body).toEqual(profile(true));
    expect((await reader('GET /profiles/writer')).body).toEqual(profile(true));
    expect((await writer('GET /profiles/writer')).body).toEqual(profile(false));
    expect((await visitor('GET /profiles/writer')).body).toEqual(profile(false));
    expect((await reader('DELETE /profiles/writer/follow')).body).toEqual(profile(false));
    expect((await reader('GET /profiles/writer')).body).toEqual(profile(false));
    expect((await reader('POST /profiles/nobody/follow')).status).toBe(404);
  });
}
