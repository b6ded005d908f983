import { type FakeSocket, sockets } from './mqtt-jms-sockets.js';
import { quiet } from './support.js';

type Headers = Record<string, string>;

export interface Stored {
  readonly headers: Headers;
  /** As Artemis would write it: nothing for an ObjectMessage, and the first bytes of a MapMessage. */
  readonly body: string;
}

/**
 * Answers STOMP as the source of Artemis 2.45 does: a NACK is an ACK, a refused SUBSCRIBE names no receipt and leaves
 * the connection open, `reply-to` is passed on as it is, and each frame ends in a line break.
 */
export function artemisStub({ greeting = 'server:ActiveMQ-Artemis/2.45.0 ActiveMQ Artemis Messaging Engine\n' } = {}) {
  const queues = new Map<string, Map<string, Stored>>();
  const subscriptions = new Map<string, { address: string; given: Set<string> }>();
  const queueOf = (address: string) => queues.get(address) ?? queues.set(address, new Map()).get(address)!;
  let count = 0;

  const linesOf = (headers: Headers) =>
    Object.entries(headers)
      .map(([name, value]) => `${name}:${value.replaceAll(':', '\\c')}\n`)
      .join('');

  function store(address: string, body: string, headers: Headers = {}) {
    queueOf(address).set(`1:${++count}`, { headers: { persistent: 'true', ...headers }, body });
  }

  function answer(command: string, { receipt, ...headers }: Headers, body: string) {
    if (command === 'CONNECT') return `CONNECTED\nversion:1.2\n${greeting}\n`;
    if (command === 'SUBSCRIBE' && headers.selector?.includes('= =')) return 'ERROR\nmessage:Invalid selector\n\n';
    if (command === 'SUBSCRIBE') subscriptions.set(headers.id!, { address: headers.destination!, given: new Set() });
    if (command === 'SEND') store(headers.destination!, body, headers);
    if (command === 'ACK' || command === 'NACK') for (const queue of queues.values()) queue.delete(headers.id!);
    if (command === 'UNSUBSCRIBE' && !subscriptions.delete(headers.id!)) {
      return `ERROR\nmessage:No such subscription\nreceipt-id:${receipt}\n\n`;
    }
    return receipt && `RECEIPT\nreceipt-id:${receipt}\n\n`;
  }

  async function exchange(socket: FakeSocket) {
    const frames = String(await socket.sent())
      .split('\0')
      .slice(0, -1);
    const answers = frames.map((frame) => {
      const [head, body] = frame.trimStart().split('\n\n');
      const [command, ...lines] = head!.split('\n');
      return answer(
        command!,
        Object.fromEntries(lines.map((line) => line.split(':').map((part) => part.replaceAll('\\c', ':')))),
        body!,
      );
    });
    for (const [subscription, { address, given }] of subscriptions) {
      for (const [id, { headers, body }] of queueOf(address)) {
        if (!given.has(id))
          answers.push(`MESSAGE\n${linesOf({ ...headers, subscription, 'message-id': id, ack: id })}\n${body}`);
        given.add(id);
      }
    }
    await socket.feed(answers.map((frame) => (frame ? `${frame}\0\n` : '')).join(''));
    return answers.length > 0;
  }

  return {
    store,
    /** What is not acknowledged. */
    stored: (address: string) => [...queueOf(address).values()],
    /** Serves the newest socket until neither side has more to say. */
    async serve() {
      await quiet();
      while (await exchange(sockets.at(-1)!));
    },
  };
}
