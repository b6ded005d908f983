import type { Preview } from '../src/contract/articles.js';
import type { User } from '../src/contract/users.js';
import { api } from './api.js';
import { form, h } from './dom.js';

export async function home(user: User | undefined): Promise<Node[]> {
  const { articles } = await api.articles.list({ query: {} });
  const top = user ? [...(await news()), editor()] : entrance();
  return [...top, ...articles.map(preview)];
}

export function byline({ author, createdAt, tagList }: Preview): Node {
  const parts = [author.username, createdAt.toLocaleDateString(), ...tagList.map((tag) => `#${tag}`)];
  return h('small', {}, parts.join(' · '));
}

function preview(article: Preview): Node {
  const title = h('h2', {}, h('a', { href: `#${article.slug}` }, article.title));
  return h('section', {}, title, h('p', {}, article.description), byline(article));
}

const folded = (title: string, content: Node) => h('details', {}, h('summary', {}, title), content);

function entrance(): Node[] {
  const fields = () => ({ Email: h('input', { type: 'email' }), Password: h('input', { type: 'password' }) });
  const known = fields();
  const fresh = { Username: h('input', {}), ...fields() };
  function enter({ user }: { user: User }): void {
    sessionStorage.setItem('token', user.token);
    location.reload();
  }
  const signIn = form('Sign in', known, async () => {
    const user = { email: known.Email.value, password: known.Password.value };
    enter(await api.users.login({ body: { user } }));
  });
  const signUp = form('Sign up', fresh, async () => {
    const user = { username: fresh.Username.value, email: fresh.Email.value, password: fresh.Password.value };
    enter(await api.users.register({ body: { user } }));
  });
  return [folded('I have an account', signIn), folded('I am new here', signUp)];
}

function editor(): Node {
  const [title, description, body, tags] = [h('input', {}), h('input', {}), h('textarea', {}), h('input', {})];
  // One key for the draft, so pressing the button again after a lost answer publishes nothing twice.
  const headers = { 'idempotency-key': String(crypto.getRandomValues(new BigUint64Array(1))) };
  const publish = form('Publish', { Title: title, Description: description, Text: body, Tags: tags }, async () => {
    const tagList = tags.value.match(/[^\s,]+/g) ?? [];
    const draft = { title: title.value, description: description.value, body: body.value, tagList };
    const { article } = await api.articles.publish({ headers, body: { article: draft } });
    location.hash = article.slug;
  });
  return folded('Write an article', publish);
}

async function news(): Promise<Node[]> {
  const { notifications } = await api.notifications.list();
  const lines = notifications.map(({ author, slug, title }) =>
    h('p', {}, `${author} has published `, h('a', { href: `#${slug}` }, title)),
  );
  const box = h('section', {}, ...lines);
  box.append(form('Dismiss', {}, () => api.notifications.dismiss().then(() => box.remove())));
  return lines.length > 0 ? [box] : [];
}
