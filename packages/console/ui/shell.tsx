import type { ComponentChildren } from 'preact';
import { useEffect, useErrorBoundary, useRef, useState } from 'preact/hooks';
import type { AppView } from '../src/views.js';
import { HOME, useLive } from './api.js';
import { pagesOf } from './pages.js';
import { Alert, Empty } from './parts/blocks.js';
import { Icon } from './parts/icon.js';
import { ThemeButton } from './parts/theme.js';

export function Shell() {
  const { data: app, error } = useLive<AppView>('app', { every: 2000 });
  const hash = useHash();
  const main = useRef<HTMLElement>(null);
  const [, path, detail = ''] = hash.split('/');
  const pages = app ? pagesOf(app) : [];
  const page = pages.find((candidate) => candidate.path === (path || 'overview'));
  const name = app?.name ?? 'Service';

  useEffect(() => {
    document.title = `${page?.title ?? 'Console'} · ${name}`;
  }, [page?.title, name]);
  useEffect(() => {
    // As after a page load, the keyboard goes on from the top of what is new.
    if (hash) main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [hash]);

  return (
    <>
      <aside class="sidebar">
        <div class="brand">
          <img src={`${HOME}icon.svg`} alt="" width="32" height="32" />
          <div>
            <strong>{name}</strong>
            <small>Tenon dev console</small>
          </div>
        </div>
        <nav aria-label="Pages">
          {pages.map((each) => (
            <a key={each.path} href={`#/${each.path}`} aria-current={each === page ? 'page' : undefined}>
              <Icon name={each.icon} />
              {each.title}
            </a>
          ))}
        </nav>
        <footer>
          <span class={`state ${error ? 'bad' : app?.state === 'running' ? 'good' : 'warn'}`}>
            {error ? 'away' : (app?.state ?? 'connecting')}
          </span>
          <ThemeButton />
        </footer>
      </aside>
      <main ref={main} tabIndex={-1}>
        <Alert text={error && `${error} This is the last that was seen of it, and the console keeps trying.`} />
        <Boundary key={hash}>
          {app && page && <page.View app={app} title={page.title} inspector={page.inspector ?? ''} detail={detail} />}
          {app && !page && <Empty title="No such page">This app does not have the module that the page shows.</Empty>}
        </Boundary>
      </main>
    </>
  );
}

/** An inspector of another version may have another shape, which must not take the other pages down. */
function Boundary({ children }: { children: ComponentChildren }) {
  const [error] = useErrorBoundary();
  return error ? <Alert text={`This page cannot show what the service sent. ${error}`} /> : children;
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash;
}
