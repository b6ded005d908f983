import type { Client, ClientBase, ClientConfig } from 'pg';

const inTransaction = new WeakSet<ClientBase>();

/** As of the server's last answer. Only the newest versions of pg keep track of that themselves. */
export const isInTransaction = (client: ClientBase): boolean => inTransaction.has(client);

/** The class of which a data source's pools make their clients. */
export function clientClassOf(Base: typeof Client): typeof Client {
  return class extends Base {
    constructor(config?: string | ClientConfig) {
      super(config);
      const { connection } = this;
      // If pg itself gives up a login, the pool forgets the client but leaves its socket, which takes a server's slot.
      connection.on('error', () => connection.stream.destroy());
      connection.on('readyForQuery', ({ status }) => inTransaction[status === 'I' ? 'delete' : 'add'](this));
    }
  };
}
