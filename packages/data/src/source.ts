import { setTimeout as delay } from 'node:timers/promises';
import { detached, type Logger, type Meter, type SpanFactory, TenonError } from '@tenon/core';
import { adaptLogger, processDemand } from '@tenon/core/support';
import type { Caller } from './caller.js';
import type { Connection, Driver, LoadDriver, Usage } from './drivers/driver.js';
import { loadMongo } from './drivers/mongodb.js';
import { loadPostgres } from './drivers/postgres.js';
import { loadSqlite } from './drivers/sqlite.js';
import { closed, reasonOf, refuseOption, unavailable } from './errors.js';
import { Gate } from './gate.js';
import { checkMigrations, type Migrations, migrate } from './migrations.js';
import { type Observer, observe } from './observer.js';
import {
  type ConnectionOptions,
  MIGRATING,
  type MigrationRules,
  type ResolvedOptions,
  resolveOptions,
} from './options.js';
import type { Lease } from './transaction.js';
import { type Dialect, type Kind, kindOf } from './url.js';
import { checkVersion } from './versions.js';

const LOADERS: Record<Kind, LoadDriver> = { postgres: loadPostgres, sqlite: loadSqlite, mongodb: loadMongo };
const PACKAGES = { postgres: ['pg', 'kysely'], sqlite: ['libsql', 'kysely'], mongodb: ['mongodb'] } as const;
const RETRY_MS = 250;
const DRAIN_POLL_MS = 10;

export interface SourceOptions extends ConnectionOptions, MigrationRules {
  migrations?: Migrations | undefined;
  logger?: Logger | undefined;
}

/** The life of one data source of any kind: `prepare`, `open`, `close`. */
export class Source {
  readonly name: string;
  readonly kind: Kind;
  readonly observer: Observer | undefined;
  /** The migrations that the database had when it was opened. */
  migrated: readonly string[] = [];
  /** Those of them that this opening applied. */
  applied: readonly string[] = [];
  state: 'new' | 'open' | 'closing' | 'closed' = 'new';
  readonly #options: ResolvedOptions;
  readonly #migrations: Migrations;
  readonly #rules: MigrationRules;
  readonly #logger: Logger;
  readonly #gate: Gate;
  #driver: Driver | undefined;
  #closed: Promise<void> | undefined;

  constructor(name: string, given: SourceOptions, reporters?: { meter: Meter; spans: SpanFactory }) {
    const { migrations = {}, logger, ...options } = given;
    this.name = name;
    this.#options = resolveOptions(options);
    this.kind = kindOf(this.#options.url);
    this.#migrations = checkMigrations(migrations);
    this.#rules = MIGRATING.read({ options });
    if (this.kind === 'mongodb' && Object.keys(migrations).length > 0) refuseOption('MongoDB takes no migrations.');
    if (this.kind !== 'mongodb' && options.database) refuseOption('"database" is for MongoDB. Name it in the URL.');
    processDemand.wanted = true;
    this.#logger = adaptLogger(logger);
    this.#gate = new Gate(name, this.kind === 'sqlite' ? 1 : this.#options.poolSize, this.#options);
    this.observer = reporters && observe(this, reporters.meter, reporters.spans);
  }

  get address(): string | undefined {
    return this.#driver?.address;
  }

  get database(): string | undefined {
    return this.#driver?.database;
  }

  get native(): unknown {
    if (!this.#driver) throw closed(this.name);
    return this.#driver.native;
  }

  usage(): Usage {
    const usage = this.#driver?.usage() ?? { used: 0, idle: 0, waiting: 0, max: 0 };
    return { ...usage, waiting: usage.waiting + this.#gate.waiting };
  }

  /** Loads the driver, and has it judge the URL. */
  async prepare(): Promise<Driver> {
    if (this.#driver) return this.#driver;
    for (const name of PACKAGES[this.kind]) checkVersion(name, this.#logger);
    this.#driver = await LOADERS[this.kind](this.#options, { logger: this.#logger, observer: this.observer });
    return this.#driver;
  }

  /** Waits for the database, and migrates it. If that fails, nothing stays open. */
  open(): Promise<void> {
    return detached(async () => {
      try {
        const driver = await this.prepare();
        await this.#waitFor(driver);
        if (this.kind !== 'mongodb' && Object.keys(this.#migrations).length > 0) await this.#migrate(this.kind);
        this.state = 'open';
      } catch (error) {
        await this.close();
        throw error;
      }
    });
  }

  acquire(caller: Caller): Promise<Lease> {
    return this.state === 'open' ? this.#lease(caller) : Promise.reject(closed(this.name));
  }

  async ping(): Promise<void> {
    const driver = this.#driver;
    if (!driver || this.state !== 'open') throw closed(this.name);
    await driver.ping().catch((error) => Promise.reject(unavailable(driver.address, error)));
  }

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #migrate(dialect: Dialect): Promise<void> {
    const [datasource, pool] = [this.name, { acquire: (caller: Caller) => this.#lease(caller) }];
    const { pending, unordered, unknown } = await migrate(dialect, pool, this.#migrations, this.#rules);
    for (const migration of pending) {
      this.#logger.info(
        { datasource, migration },
        unordered.includes(migration) ? 'Migrated out of order' : 'Migrated',
      );
    }
    if (unknown.length > 0) {
      this.#logger.warn({ datasource, migrations: unknown }, 'The database has migrations that this version lacks');
    }
    this.applied = pending;
    this.migrated = [...Object.keys(this.#migrations), ...unknown].sort();
  }

  async #close(): Promise<void> {
    this.state = 'closing';
    const end = performance.now() + this.#options.shutdownTimeout;
    while (this.#isInUse() && performance.now() < end) await delay(DRAIN_POLL_MS);
    if (this.#isInUse())
      this.#logger.warn({ datasource: this.name }, 'Closing while queries or transactions still run');
    this.state = 'closed';
    await this.#driver?.close();
  }

  #isInUse(): boolean {
    // The driver's count includes those who use its pool directly.
    const { used, waiting } = this.usage();
    return this.#gate.inside + used + waiting > 0 || this.#driver?.hasOpenTransaction?.() === true;
  }

  #lease(caller: Caller): Promise<Lease> {
    try {
      return this.#gate.enter(caller) ?? this.#connect();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** For a caller who has a place inside the gate. */
  async #connect(): Promise<Lease> {
    const since = performance.now();
    try {
      if (this.state === 'closed' || !this.#driver?.acquire) throw closed(this.name);
      return this.#leaseOf(await this.#driver.acquire(), since);
    } catch (error) {
      // Each who waits may fail at once too, and a long line would overflow the stack.
      queueMicrotask(() => this.#leave(since));
      throw error;
    }
  }

  #leaseOf(connection: Connection, since: number): Lease {
    return { connection, release: () => this.#release(connection, since) };
  }

  #release(connection: Connection, since: number): void {
    const successor = this.#gate.waiting > 0 ? connection.successor?.() : undefined;
    if (successor) {
      const admit = this.#gate.leave(since);
      if (admit) admit(this.#leaseOf(successor, performance.now()));
      else void successor.release();
      return;
    }
    let closing: Promise<void> | undefined;
    try {
      closing = connection.release();
    } finally {
      if (closing) void closing.then(() => this.#leave(since));
      else this.#leave(since);
    }
  }

  #leave(since: number): void {
    this.#gate.leave(since)?.(this.#connect());
  }

  async #waitFor(driver: Driver): Promise<void> {
    const { startTimeout } = this.#options;
    const end = performance.now() + startTimeout;
    for (let attempt = 1; ; attempt++) {
      try {
        return await driver.ping();
      } catch (cause) {
        if (!driver.mayRecover(cause)) throw unavailable(driver.address, cause);
        const [address, reason, left] = [driver.address, reasonOf(cause), end - performance.now()];
        if (left <= 0) {
          const message = `The database at ${address} could not be reached within ${startTimeout} ms: ${reason}`;
          throw new TenonError('TENON_DATA_UNAVAILABLE', message, { cause });
        }
        if (attempt === 1) this.#logger.warn({ datasource: this.name, address, reason }, 'Waiting for the database');
        await delay(Math.min(RETRY_MS, left));
      }
    }
  }
}
