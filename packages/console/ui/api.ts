import { useEffect, useState } from 'preact/hooks';

/** Where the console is, with the prefix under which a host has mounted it. It ends in a slash. */
export const HOME = new URL('.', import.meta.url).href;

const CHANGED = 'tenon-changed';

export const AWAY = 'The service does not answer.';

export const inspectorPath = (name: string): string => `inspectors/${encodeURIComponent(name)}`;

/** With a body, it is a POST. It fails with what the service says is wrong. */
async function request<T>(path: string, body?: object): Promise<T> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${HOME}api/${path}`, body && post).catch(() => {
    throw new Error(AWAY);
  });
  // Once the service has come back without its console, anything may answer.
  const result = await response.json().catch(() => {
    throw new Error(AWAY);
  });
  if (!response.ok) throw new Error(result.detail ?? result.title);
  return result;
}

export interface Live<T> {
  /** The last answer. It stays while the service is away. */
  readonly data?: T | undefined;
  readonly error?: string | undefined;
}

/** Asks again and again while the tab is visible, and at once after an action. Without a path, it asks nothing. */
export function useLive<T>(path: string | undefined, { every = 1000, post = false } = {}): Live<T> {
  const [live, setLive] = useState<Live<T>>({});
  useEffect(() => {
    if (!path) return;
    let timer: number | undefined;
    // Only the latest question counts, so that a slow answer cannot undo a newer one.
    let turn = 0;
    const ask = async (): Promise<void> => {
      const own = ++turn;
      clearTimeout(timer);
      if (document.hidden) return;
      const next: Live<T> = await request<T>(path, post ? {} : undefined).then(
        (data) => ({ data }),
        ({ message }) => ({ error: message }),
      );
      if (own !== turn) return;
      setLive(({ data }) => ({ data, ...next }));
      timer = setTimeout(ask, every);
    };
    const listening = new AbortController();
    for (const event of [CHANGED, 'visibilitychange']) addEventListener(event, ask, { signal: listening.signal });
    void ask();
    return () => {
      turn++;
      clearTimeout(timer);
      listening.abort();
    };
  }, [path, every, post]);
  return live;
}

/** `act` tells whether it worked. If not, `error` says why. */
export function useActions(inspector: string) {
  const [error, setError] = useState<string>();
  async function act(action: string, input: object): Promise<boolean> {
    const failure = await request(`${inspectorPath(inspector)}/${action}`, input).then(
      () => undefined,
      ({ message }: Error) => message,
    );
    setError(failure);
    dispatchEvent(new Event(CHANGED));
    return failure === undefined;
  }
  return { act, error };
}
