import {
  type CompiledQuery,
  type ConnectionProvider,
  DefaultQueryExecutor,
  type Dialect,
  type KyselyPlugin,
  type QueryResult,
} from 'kysely';
import type { Session } from './session.js';

const providerOf = (open: () => Session): ConnectionProvider => ({
  async provideConnection(use) {
    const session = open();
    try {
      return await use(session);
    } finally {
      session.release();
    }
  },
});

/**
 * Takes Kysely's queries to sessions. Its own way to a connection and back awaits eight times, although a session is
 * there at once, and on Node 20 the call context makes each of those costly.
 */
export class SessionExecutor extends DefaultQueryExecutor {
  readonly #open: () => Session;

  constructor(dialect: Dialect, open: () => Session, plugins: KyselyPlugin[]) {
    super(dialect.createQueryCompiler(), dialect.createAdapter(), providerOf(open), plugins);
    this.#open = open;
  }

  /** Kysely has `options` since 0.29, and sees to those itself, as it does to plugins. */
  override executeQuery<Row>(query: CompiledQuery, ...options: []): Promise<QueryResult<Row>> {
    if (this.plugins.length > 0 || options.some(Boolean)) return super.executeQuery(query, ...options);
    try {
      return this.#open().executeOnly(query);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
