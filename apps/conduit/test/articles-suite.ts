import { Scheduler } from '@tenon/scheduler';
import { expect, it } from 'vitest';
import { Db } from '../src/database.js';
import { Published } from '../src/notifications.js';
import { type Call, draftOf, type EmptyDatabase, publish, startConduit } from './support.js';

const INSTANT = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const DAY_MS = 24 * 60 * 60 * 1000;
const author = { username: 'writer', bio: '', image: '', following: false };

const titlesIn = (items: { title: string }[]) => items.map(({ title }) => title);
const newsOf = async (as: Call) => titlesIn((await as('GET /notifications')).body.notifications);

export function articlesSuite(emptyDatabase: EmptyDatabase): void {
  it('lets only its author change or remove an article', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];

    const { status, body } = await writer('POST /articles', { article: draftOf('Crème brûlée!', ['b', 'a', 'b']) });
    const { slug } = body.article;
    const times = { createdAt: INSTANT, updatedAt: INSTANT };
    const article = {
      ...draftOf('Crème brûlée!', ['a', 'b']),
      ...times,
      slug,
      author,
      favorited: false,
      favoritesCount: 0,
    };
    expect([status, body, slug]).toEqual([201, { article }, expect.stringMatching(/^creme-brulee-\w+$/)]);
    expect(await publish(reader, 'Crème brûlée!')).not.toBe(slug);

    expect((await reader(`PUT /articles/${slug}`, { article: { body: 'Mine' } })).status).toBe(403);
    expect((await reader(`DELETE /articles/${slug}`)).status).toBe(403);
    expect((await visitor(`GET /articles/${slug}`)).body).toEqual(body);

    const edited = (await writer(`PUT /articles/${slug}`, { article: { title: article.title, body: 'More' } })).body;
    expect(edited).toEqual({ article: { ...article, body: 'More', createdAt: body.article.createdAt } });
    const renamed = (await writer(`PUT /articles/${slug}`, { article: { title: 'Flan' } })).body.article;
    expect(renamed).toMatchObject({ slug: expect.stringMatching(/^flan-/), body: 'More' });
    expect((await visitor(`GET /articles/${slug}`)).status).toBe(404);

    await reader(`POST /articles/${renamed.slug}/favorite`);
    await reader(`POST /articles/${renamed.slug}/comments`, { comment: { body: 'Good' } });
    expect((await writer(`DELETE /articles/${renamed.slug}`)).status).toBe(204);
    expect((await writer(`DELETE /articles/${renamed.slug}`)).status).toBe(404);
  });

  it('refuses a bad article or a bad page with 422', async (test) => {
    const writer = await (await startConduit(await emptyDatabase(test))).signUp('writer');
    const refusals = [
      [await writer('POST /articles', { article: draftOf(' ') }), 'title: must not be empty'],
      [await writer('POST /articles', { article: draftOf('Tea', ['']) }), 'tagList: must not be empty'],
      [await writer('GET /articles?limit=101'), 'limit: '],
      [await writer('GET /articles/feed?offset=some'), 'offset: '],
      [await writer('GET /articles/a%00b'), 'slug: '],
    ] as const;

    for (const [{ status, body }, message] of refusals) {
      expect([status, body]).toEqual([422, { errors: { body: [expect.stringContaining(message)] } }]);
    }
  });

  it('keeps text as it was written, also where it looks like JSON', async (test) => {
    const writer = await (await startConduit(await emptyDatabase(test))).signUp('writer');
    const article = { title: '[1, 2]', description: '{"a":"b"}', body: '"\\ud83d" is half of an emoji' };

    expect((await writer('POST /articles', { article })).body.article).toMatchObject(article);
  });

  it('lists articles newest first and without their text, by filter, page and feed', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    const first = await publish(writer, 'One', ['tea']);
    await publish(reader, 'Two', ['tea', 'cake']);
    await publish(writer, 'Three');
    await reader(`POST /articles/${first}/favorite`);
    async function found(path: string, as: Call = visitor) {
      const { articles, articlesCount } = (await as(`GET /articles${path}`)).body;
      return [...titlesIn(articles), articlesCount];
    }

    expect(await found('')).toEqual(['Three', 'Two', 'One', 3]);
    expect(await found('?limit=1&offset=1')).toEqual(['Two', 3]);
    expect(await found('?offset=3')).toEqual([3]);
    expect(await found('?tag=tea')).toEqual(['Two', 'One', 2]);
    expect(await found('?tag=tea&author=writer')).toEqual(['One', 1]);
    expect(await found('?favorited=reader')).toEqual(['One', 1]);
    expect(await found('?favorited=writer')).toEqual([0]);
    expect(await found('/feed', reader)).toEqual([0]);
    await reader('POST /profiles/writer/follow');
    expect(await found('/feed', reader)).toEqual(['Three', 'One', 2]);
    expect(await found('/feed', writer)).toEqual([0]);

    const [preview] = (await reader('GET /articles/feed?offset=1')).body.articles;
    expect(preview).toMatchObject({ tagList: ['tea'], favorited: true, author: { following: true } });
    expect(preview).not.toHaveProperty('body');
  });

  it('counts each reader who likes an article once', async (test) => {
    const { visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    const path = `/articles/${await publish(writer, 'Tea')}`;
    const stateIn = ({ body }: { body: any }) => [body.article.favorited, body.article.favoritesCount];

    expect(stateIn(await reader(`POST ${path}/favorite`))).toEqual([true, 1]);
    expect(stateIn(await reader(`POST ${path}/favorite`))).toEqual([true, 1]);
    expect(stateIn(await writer(`POST ${path}/favorite`))).toEqual([true, 2]);
    expect(stateIn(await visitor(`GET ${path}`))).toEqual([false, 2]);
    expect(stateIn(await reader(`DELETE ${path}/favorite`))).toEqual([false, 1]);
    expect((await reader('POST /articles/other/favorite')).status).toBe(404);
  });

  it('caches the tags, most used first, until an article is published or removed', async (test) => {
    const { app, visitor, signUp } = await startConduit(await emptyDatabase(test));
    const writer = await signUp('writer');
    const tags = async () => (await visitor('GET /tags')).body.tags;

    await publish(writer, 'One', ['tea']);
    expect(await tags()).toEqual(['tea']);
    await app.get(Db).insertInto('tags').values({ articleId: 1, tag: 'unseen' }).execute();
    expect(await tags()).toEqual(['tea']);
    const slug = await publish(writer, 'Two', ['tea', 'cake']);
    expect(await tags()).toEqual(['tea', 'cake', 'unseen']);
    await writer(`DELETE /articles/${slug}`);
    expect(await tags()).toEqual(['tea', 'unseen']);
  });

  it('publishes once for a repeated Idempotency-Key, and notifies only the followers, once', async (test) => {
    const { app, visitor, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    await reader('POST /profiles/writer/follow');
    const send = (title: string) => writer('POST /articles', { article: draftOf(title) }, { 'idempotency-key': 'k1' });

    const [first, second] = [await send('Tea'), await send('Tea')];

    expect([second.status, second.body, second.headers.get('idempotent-replayed')]).toEqual([201, first.body, 'true']);
    expect((await send('Cake')).status).toBe(422);
    expect((await visitor('GET /articles')).body.articlesCount).toBe(1);
    await expect.poll(() => app.get(Published).backlog()).toMatchObject({ waiting: 0, setAside: 0 });
    const { slug, createdAt } = first.body.article;
    expect((await reader('GET /notifications')).body).toEqual({
      notifications: [{ slug, title: 'Tea', author: 'writer', createdAt }],
    });
    expect(await newsOf(writer)).toEqual([]);
    await writer('DELETE /notifications');
    expect(await newsOf(reader)).toEqual(['Tea']);
    await reader('DELETE /notifications');
    expect(await newsOf(reader)).toEqual([]);
  });

  it('keeps the event of a publication until its consumer succeeds', async (test) => {
    const { app, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    const { schema } = app.get(Db);
    await reader('POST /profiles/writer/follow');
    const failures = () =>
      app.get(Db).withTables<any>().selectFrom('tenon_outbox').select('failures').executeTakeFirst();

    await schema.alterTable('notifications').renameTo('away').execute();
    await publish(writer, 'Tea');
    await expect.poll(async () => (await failures())?.failures).toBeGreaterThan(0);
    await schema.alterTable('away').renameTo('notifications').execute();

    await expect.poll(() => newsOf(reader)).toEqual(['Tea']);
  });

  it('removes notifications that are over thirty days old, each night', async (test) => {
    const { app, signUp } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    await reader('POST /profiles/writer/follow');
    await publish(writer, 'Old');
    await publish(writer, 'Recent');
    await expect.poll(() => newsOf(reader)).toEqual(['Recent', 'Old']);
    for (const [articleId, days] of [
      [1, 30.1],
      [2, 29.9],
    ] as const) {
      const createdAt = new Date(Date.now() - days * DAY_MS);
      await app.get(Db).updateTable('notifications').set({ createdAt }).where('articleId', '=', articleId).execute();
    }

    await app.get(Scheduler).run('prune');

    expect(await newsOf(reader)).toEqual(['Recent']);
    expect(app.get(Scheduler).jobs()).toMatchObject([{ schedule: expect.stringContaining('0 3 * * *') }]);
  });

  it("keeps an article's comments, tells its watchers, and lets only a comment's author remove it", async (test) => {
    const { visitor, signUp, watch } = await startConduit(await emptyDatabase(test));
    const [writer, reader] = [await signUp('writer'), await signUp('reader')];
    const [tea, cake] = [await publish(writer, 'Tea'), await publish(writer, 'Cake')];
    const [onTea, onCake] = [await watch(tea), await watch(cake)];
    const say = (slug: string, body: string) => writer(`POST /articles/${slug}/comments`, { comment: { body } });
    await reader('POST /profiles/writer/follow');

    const { comment } = (await say(tea, 'Green')).body;
    expect(comment).toEqual({ id: 1, body: 'Green', createdAt: INSTANT, updatedAt: INSTANT, author });
    expect((await visitor(`GET /articles/${tea}/comments`)).body).toEqual({ comments: [comment] });
    expect((await reader(`GET /articles/${tea}/comments`)).body.comments[0].author.following).toBe(true);
    expect([(await say(tea, '')).status, (await say('other', 'Green')).status]).toEqual([422, 404]);
    expect((await reader(`DELETE /articles/${tea}/comments/1`)).status).toBe(403);
    expect((await writer(`DELETE /articles/${cake}/comments/1`)).status).toBe(404);
    expect((await writer(`DELETE /articles/${tea}/comments/4000000000`)).status).toBe(422);
    expect((await writer(`DELETE /articles/${tea}/comments/1`)).status).toBe(204);
    expect((await visitor(`GET /articles/${tea}/comments`)).body).toEqual({ comments: [] });
    const last = (await say(cake, 'Lemon')).body.comment;

    await expect
      .poll(() => onTea)
      .toEqual([
        { type: 'added', comment },
        { type: 'removed', id: 1 },
      ]);
    await expect.poll(() => onCake).toEqual([{ type: 'added', comment: last }]);
  });
}
