import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** `lose` cuts the link before the server gets the commit, and `cut` once it has answered. A promise holds the answer. */
export type CommitFault = 'lose' | 'cut' | Promise<unknown> | undefined;

/** A network in front of PostgreSQL that goes wrong on demand. It lasts as long as the running test. */
export async function linkTo(url: string) {
  const target = new URL(url);
  const port = Number(target.port);
  const pairs = new Set<{ ends: Socket[]; isSilent: boolean }>();
  const server = createServer({ noDelay: true, allowHalfOpen: true }, join).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const { ends } of pairs) for (const end of ends) end.destroy();
  });
  target.port = String((server.address() as AddressInfo).port);

  const link = {
    url: target.href,
    onCommit: (): CommitFault => undefined,
    /** The open connections pass nothing more, not even a hang-up. New ones work. */
    silence() {
      for (const pair of pairs) pair.isSilent = true;
    },
  };

  function join(client: Socket) {
    const database = connect({ port, host: '127.0.0.1', noDelay: true, allowHalfOpen: true });
    const pair = { ends: [client, database], isSilent: false };
    pairs.add(pair);
    const cut = () => {
      client.destroy();
      database.end();
    };
    let fault: CommitFault;
    client.on('data', (chunk) => {
      if (pair.isSilent) return;
      fault = chunk.includes('commit\0') ? link.onCommit() : undefined;
      if (fault === 'lose') cut();
      else database.write(chunk);
    });
    database.on('data', async (chunk) => {
      if (fault === 'cut') return cut();
      await fault;
      if (!pair.isSilent) client.write(chunk);
    });
    for (const [from, to] of [pair.ends, pair.ends.toReversed()]) {
      const hangUp = () => pair.isSilent || setImmediate(() => to!.end());
      from!
        .on('error', () => {})
        .on('end', hangUp)
        .on('close', hangUp);
    }
  }

  return link;
}
