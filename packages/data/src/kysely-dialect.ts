import {
  CompiledQuery,
  type Driver,
  Kysely,
  type Dialect as KyselyDialect,
  type KyselyPlugin,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { notingCallSites } from './failed-query.js';
import type { Session } from './session.js';
import { SessionExecutor } from './session-executor.js';
import type { Dialect } from './url.js';

const PARTS = {
  postgres: { Adapter: PostgresAdapter, Compiler: PostgresQueryCompiler, Introspector: PostgresIntrospector },
  sqlite: { Adapter: SqliteAdapter, Compiler: SqliteQueryCompiler, Introspector: SqliteIntrospector },
};

interface Extras {
  readonly destroy?: () => Promise<void>;
  readonly plugins?: KyselyPlugin[];
}

export function createKysely<Tables>(kind: Dialect, open: () => Session, extras: Extras): Kysely<Tables> {
  const { destroy = async () => {}, plugins = [] } = extras;
  const dialect = dialectOf(kind, open, destroy);
  const executor = new SessionExecutor(dialect, open, plugins);
  return new Kysely({ config: { dialect, plugins }, dialect, driver: dialect.createDriver(), executor });
}

function dialectOf(dialect: Dialect, open: () => Session, destroy: () => Promise<void>): KyselyDialect {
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
    releaseConnection: async (session: Session) => session.release(),
    destroy,
  };
  return {
    createDriver: () => driver,
    createAdapter: () => new Adapter(),
    createQueryCompiler: () => notingCallSites(new Compiler()),
    createIntrospector: (db) => new Introspector(db),
  };
}
