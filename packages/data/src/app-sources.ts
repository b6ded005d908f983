import { type App, Meter, Problems, Settings, SpanFactory, TenonError, type Token, token } from '@tenon/core';
import { loggerOf } from '@tenon/core/support';
import { type DataSource, dataSourceOf } from './data-source.js';
import { codeOf } from './errors.js';
import type { Migrations } from './migrations.js';
import { CONNECTION, type ConnectionOptions, IN_AN_APP, MIGRATING, type MigrationRules } from './options.js';
import { noteOrigin } from './origin.js';
import { Source, type SourceOptions } from './source.js';

export const DEFAULT_NAME = 'default';

/** What code says about a data source. Keys outrank it. */
export interface DeclaredSource extends Partial<ConnectionOptions>, MigrationRules {
  /**
   * The migrations by name. Those that the database has not had yet are applied when it opens, in the order of their
   * names.
   */
  migrations?: Migrations | undefined;
}

const prefixOf = (name: string): string => (name === DEFAULT_NAME ? 'datasource.' : `datasource.${name}.`);
export const urlKeyOf = (name: string): string => `${prefixOf(name)}url`;

/** The data sources of one app. */
export class AppSources {
  readonly #app: App;
  readonly #declared: ReadonlyMap<string, DeclaredSource>;
  readonly #sources = new Map<string, Source>();
  readonly #dataSources = new Map<string, DataSource>();
  /** Those that the code or a key declares. */
  readonly names: readonly string[];

  constructor(app: App, declared: ReadonlyMap<string, DeclaredSource>) {
    this.#app = app;
    this.#declared = declared;
    const settings = app.get(Settings);
    const inKeys = [...settings.keys()].flatMap((key) => /^datasource\.([\w-]+)\.url$/.exec(key)?.[1] ?? []);
    const set = [DEFAULT_NAME, ...inKeys].filter((name) => settings.get(urlKeyOf(name)) !== undefined);
    const names = new Set([...declared.keys(), ...set]);
    this.names = names.size > 0 ? [...names] : [DEFAULT_NAME];
  }

  /** @throws {StartupError} with all that is wrong in its options and keys. */
  source(name: string): Source {
    const source = this.#sources.get(name) ?? this.#create(name);
    this.#sources.set(name, source);
    return source;
  }

  dataSource<Tables>(name: string): DataSource<Tables> {
    const dataSource = this.#dataSources.get(name) ?? dataSourceOf(this.source(name));
    this.#dataSources.set(name, dataSource);
    return dataSource as DataSource<Tables>;
  }

  /** What the code and the keys say about a data source. Nothing is made of it. */
  optionsOf(name: string): SourceOptions {
    return this.#read(name, (options) => options);
  }

  #create(name: string): Source {
    const app = this.#app;
    return this.#read(name, ({ migrations, ...options }, migrates) => {
      const all = { ...options, migrations: migrates ? migrations : undefined, logger: loggerOf(app, 'data') };
      const source = new Source(name, all, { meter: app.get(Meter), spans: app.get(SpanFactory) });
      noteOrigin(source, all);
      return source;
    });
  }

  /** Reports the faults of the keys together with what `use` throws. */
  #read<T>(name: string, use: (options: SourceOptions, migrates: boolean) => T): T {
    const problems = new Problems();
    const keys = { settings: this.#app.get(Settings), prefixes: [prefixOf(name)], problems };
    const { url, ...options } = {
      ...this.#declared.get(name),
      ...CONNECTION.overrides(keys),
      ...MIGRATING.overrides(keys),
    };
    const migrates = IN_AN_APP.get('migrate', keys);
    let result: T | undefined;
    try {
      if (url === undefined || !this.names.includes(name)) {
        const fix = url === undefined ? `Set "${urlKeyOf(name)}".` : 'List it in the "sources" of data().';
        throw new TenonError('TENON_DATA_NO_SOURCE', `There is no data source "${name}". ${fix}`);
      }
      result = use({ ...options, url }, migrates);
    } catch (error) {
      problems.addError(codeOf(error) === 'TENON_DATA_BAD_OPTION' ? `data source "${name}"` : urlKeyOf(name), error);
    }
    problems.throwIfAny();
    return result as T;
  }
}

export const Sources: Token<AppSources> = token('DataSources');

export function sourcesOf(app: App): AppSources {
  if (app.has(Sources)) return app.get(Sources);
  throw new TenonError('TENON_DATA_NO_SOURCE', 'A data source is needed. Add data() from @tenon/data to the modules.');
}
