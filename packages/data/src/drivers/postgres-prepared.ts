import type { Connection, PoolClient } from 'pg';
import type { Statement } from './driver.js';
import type { Packet } from './postgres-packet.js';

export const BACKEND_ID: Statement = { sql: 'select pg_backend_pid()', values: [] };
const FORGETS = /^(DEALLOCATE|DISCARD)/;

/**
 * The named statements that one connection's server has parsed, and so need not plan again. Only Tenon's own have names:
 * a migration can change the columns that a user's statement gives, which a prepared one refuses.
 */
export class PreparedStatements {
  readonly #connection: Connection;
  readonly #loginId: string;
  readonly #names = new Set<string>();
  /** Behind a pooler, the next transaction may meet another server process, so nothing gets a name there. */
  #isDirect: boolean | undefined;

  constructor(client: PoolClient) {
    this.#connection = client.connection;
    this.#loginId = String(Reflect.get(client, 'processID'));
  }

  get needsBackendId(): boolean {
    return this.#isDirect === undefined;
  }

  /** A pooler makes up the process id of the login. */
  noteBackendId(id: unknown): void {
    this.#isDirect = id === this.#loginId;
    if (!this.#isDirect) return;
    // Another library may use the client.
    this.#connection.on('commandComplete', ({ text }) => this.noteCommand(text));
    // The server skips what follows an error, and the error may itself be that a statement is gone.
    this.#connection.on('errorMessage', () => this.#names.clear());
  }

  noteCommand(tag: string): void {
    if (this.#names.size > 0 && FORGETS.test(tag)) this.#names.clear();
  }

  /** Adds the statement's text to the packet, unless the server has it already. @returns the name by which to run it. */
  parse({ sql, name: wanted }: Statement, packet: Packet): string {
    const name = (this.#isDirect && wanted) || '';
    if (this.#names.has(name)) return name;
    if (name) {
      // It may be there from before an error.
      packet.close(name);
      this.#names.add(name);
    }
    packet.parse(name, sql);
    return name;
  }
}
