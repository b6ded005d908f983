import {
  CompiledQuery,
  type Driver,
  type Dialect as KyselyDialect,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { notingCallSites } from './failed-query.js';
import type { Session } from './session.js';
import type { Dialect } from './url.js';

const PARTS = {
  postgres: { Adapter: PostgresAdapter, Compiler: PostgresQueryCompiler, Introspector: PostgresIntrospector },
  sqlite: { Adapter: SqliteAdapter, Compiler: SqliteQueryCompiler, Introspector: SqliteIntrospector },
};

export function kyselyDialect(dialect: Dialect, open: () => Session, destroy = async () => {}): KyselyDialect {
  const { Adapter, Compiler, Introspector } = PARTS[dialect];
  const onSavepoint = (command: string) => async (session: Session, name: string) => {
    await session.executeQuery(CompiledQuery.raw(`${command} "${name.replaceAll('"', '""')}"`));
  };
  const driver: Driver = {
    init: async () => {},
    acquireConnection: async () => open(),
    beginTransaction: (session: Session, settings) => session.begin(settings),
    commitTransaction: (session: Session) => session.commit(),
    rollbackTransaction: (session: Session) => session.rollback(),
    savepoint: onSavepoint('savepoint'),
    rollbackToSavepoint: onSavepoint('rollback to'),
    releaseSavepoint: onSavepoint('release'),
    releaseConnection: (session: Session) => session.release(),
    destroy,
  };
  return {
    createDriver: () => driver,
    // The data source has its own queue for SQLite's one connection. Kysely's, new in 0.29, would deadlock with it.
    createAdapter: () => Object.defineProperty(new Adapter(), 'supportsMultipleConnections', { value: true }),
    createQueryCompiler: () => notingCallSites(new Compiler()),
    createIntrospector: (db) => new Introspector(db),
  };
}
