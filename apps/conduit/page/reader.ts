import { type Comment, CommentEvent } from '../src/contract/comments.js';
import type { User } from '../src/contract/users.js';
import { api } from './api.js';
import { form, h } from './dom.js';
import { byline } from './home.js';

export async function reader(slug: string, user: User | undefined): Promise<Node[]> {
  const { article } = await api.articles.find({ params: { slug } });
  const { username, following } = article.author;
  const text = h('section', {}, h('h2', {}, article.title), byline(article), h('p', {}, article.body));
  const follow = form(`${following ? 'Unfollow' : 'Follow'} ${username}`, {}, async () => {
    await api.profiles[following ? 'unfollow' : 'follow']({ params: { username } });
    location.reload();
  });
  if (user && user.username !== username) text.append(follow);

  const body = h('textarea', {});
  const reply = form('Post', { 'Your comment': body }, async () => {
    await api.comments.add({ params: { slug }, body: { comment: { body: body.value } } });
    body.value = '';
  });
  return [text, h('h3', {}, 'Comments'), liveComments(slug), user ? reply : h('p', {}, 'Sign in to comment.')];
}

function liveComments(slug: string): Node {
  const list = h('ul', {});
  const item = ({ id, body, author }: Comment) =>
    h('li', { id: `comment-${id}` }, h('small', {}, author.username), h('p', {}, body));

  async function apply(event: CommentEvent): Promise<void> {
    if (event.type === 'missed') {
      list.replaceChildren(...(await api.comments.list({ params: { slug } })).comments.map(item));
    } else if (event.type === 'removed') {
      list.querySelector(`#comment-${event.id}`)?.remove();
    } else if (!list.querySelector(`#comment-${event.comment.id}`)) {
      list.append(item(event.comment));
    }
  }

  // Events take turns, so a list that is still on its way cannot replace a newer comment.
  let applied = Promise.resolve();
  function enqueue(event: CommentEvent): void {
    applied = applied.then(() => apply(event)).catch(reportError);
  }

  function connect(): void {
    const socket = new WebSocket(`/api/articles/${slug}/comments/live`);
    socket.onopen = () => enqueue({ type: 'missed' });
    socket.onmessage = ({ data }) => enqueue(CommentEvent.parse(JSON.parse(data)));
    socket.onclose = () => setTimeout(connect, 2000);
  }
  connect();
  return list;
}
