import { isClientError } from '@tenon/rest-client/fetch';
import type { User } from '../src/contract/users.js';
import { api, describe } from './api.js';
import { h } from './dom.js';
import { home } from './home.js';
import { reader } from './reader.js';

async function currentUser(): Promise<User | undefined> {
  try {
    return sessionStorage.getItem('token') ? (await api.users.current()).user : undefined;
  } catch (error) {
    if (!isClientError(error, 'TENON_CLIENT_HTTP') || error.response.status !== 401) throw error;
    sessionStorage.clear();
    return undefined;
  }
}

function signOut(): void {
  sessionStorage.clear();
  location.reload();
}

const header = h('header', {}, h('h1', {}, h('a', { href: '#' }, 'Conduit')));
const main = h('main', {});
document.body.append(header, main);
window.onhashchange = () => location.reload();

try {
  const user = await currentUser();
  if (user) header.append(h('button', { onclick: signOut }, `Sign out ${user.username}`));
  const slug = location.hash.slice(1);
  main.append(...(await (slug ? reader(slug, user) : home(user))));
} catch (error) {
  main.append(h('p', { role: 'alert' }, describe(error)));
}
