import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';

/** Stops `performance.now()`. The result moves it on, as work that takes that long would. */
export function fakeClock(...more: ('setInterval' | 'clearInterval')[]) {
  vi.useFakeTimers({ toFake: ['performance', ...more] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms: number) => void vi.advanceTimersByTime(ms);
}

/** Lets the event loop go round, so that a server in this process does all that it is going to. */
export async function turns(count = 50) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}

export const get = (path: string, ...headers: string[]) =>
  [`GET ${path} HTTP/1.1`, 'host: a', ...headers, '', ''].join('\r\n');

export const postText = (path: string, body: string, length = body.length) =>
  `POST ${path} HTTP/1.1\r\nhost: a\r\ncontent-type: text/plain\r\ncontent-length: ${length}\r\n\r\n${body}`;

export interface Answer {
  status: number;
  head: string;
  body: string;
  closes: boolean;
}

export type Wire = ReturnType<typeof wire>;

/** One connection, on which the test decides what is sent when. It reads only once an answer is asked for. */
export function wire(url: string) {
  const socket = connect({ port: Number(new URL(url).port), host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
  onTestFinished(() => void socket.destroy());
  socket.setEncoding('latin1').on('error', () => {});
  const chunks = socket.iterator({ destroyOnReturn: false });
  let text = '';

  /** The next answer, or `undefined` if the server has closed the connection. It fails on a reset. */
  async function next(): Promise<Answer | undefined> {
    for (;;) {
      const start = text.indexOf('\r\n\r\n') + 4;
      const head = text.slice(0, start);
      const isChunked = /chunked/i.test(head);
      const lastChunk = isChunked ? text.indexOf('0\r\n\r\n', start) : 0;
      const end = isChunked ? lastChunk + 5 : start + Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0);
      if (start > 3 && lastChunk >= 0 && text.length >= end) {
        const body = text.slice(start, end);
        text = text.slice(end);
        return { status: Number(head.slice(9, 12)), head, body, closes: /^connection: close\r$/im.test(head) };
      }
      const { value, done } = await chunks.next();
      if (done) return void socket.end();
      text += value;
    }
  }

  return {
    socket,
    next,
    send: (request: string) => void socket.write(request),
    ask(request: string) {
      socket.write(request);
      return next() as Promise<Answer>;
    },
    async rest() {
      const answers: Answer[] = [];
      for (let answer = await next(); answer; answer = await next()) answers.push(answer);
      return answers;
    },
  };
}

/** Connections that the server has accepted, so that it reads in one turn what is sent on them in one. */
export async function wires(url: string, count: number) {
  const all = Array.from({ length: count }, () => wire(url));
  await Promise.all(all.map(({ socket }) => once(socket, 'connect')));
  await turns(count + 5);
  return all as [Wire, Wire, Wire, ...Wire[]];
}
