import { Meter, type Problems, type ReceiptKeeper, Settings, Transactions } from '@tenon/core';
import { badEndpoint, serverOptionsOf } from '../endpoint-options.js';
import { EVENTS_TYPE, essenceOf } from '../media/media-types.js';
import type { Surroundings } from '../plan.js';
import type { Results } from '../response/result.js';
import { compileBodyWriting, type WriteBody } from '../response/send.js';
import type { WriterFinder } from '../response/writers.js';
import type { RouteSource } from '../routing/route.js';
import { rareWarning } from '../server/rare-warning.js';
import type { CorsOptions } from '../settings/cors.js';
import { KEY_HEADER, REPLAYED_HEADER } from './key.js';
import {
  badIdempotency,
  checkOptions,
  IDEMPOTENCY,
  type IdempotencyOptions,
  type IdempotencySettings,
  settingsOf,
} from './options.js';
import { Report } from './report.js';
import { type IdempotentSteps, idempotentSteps } from './steps.js';

export interface Idempotence {
  /** For all endpoints with `idempotent`. A contract or an endpoint may have its own, in `server.idempotency`. */
  idempotency?: IdempotencyOptions;
}

const SAFE_METHODS: readonly string[] = ['GET', 'HEAD', 'OPTIONS'];

/** The idempotent endpoints of one server. */
export class IdempotencyPlan {
  readonly #surroundings: Surroundings;
  readonly #settings: IdempotencySettings;
  readonly #given: ReceiptKeeper | undefined;
  readonly #writeBody: WriteBody;
  readonly #views: (() => object)[] = [];

  constructor(
    { idempotency: options, receipts }: Idempotence & { receipts?: ReceiptKeeper },
    surroundings: Surroundings & { readonly writerFor: WriterFinder | undefined },
    problems: Problems,
  ) {
    problems.attempt('idempotency', () => checkOptions(options));
    const settings = surroundings.app?.get(Settings);
    const read = IDEMPOTENCY.read({ options, settings, problems, optionName: (name) => `idempotency.${name}` });
    this.#settings = { ...read, caller: options?.caller };
    this.#surroundings = surroundings;
    this.#given = receipts;
    this.#writeBody = compileBodyWriting(surroundings);
  }

  get isUsed(): boolean {
    return this.#views.length > 0;
  }

  inspect(): object[] {
    return this.#views.map((view) => view());
  }

  /** Lets the pages of allowed origins send a key, and read what is said of it. */
  widen(cors: CorsOptions): CorsOptions {
    if (!this.isUsed) return cors;
    const { headers, exposedHeaders = [] } = cors;
    return {
      ...cors,
      ...(headers && { headers: [...new Set([...headers, KEY_HEADER])] }),
      exposedHeaders: [...new Set([...exposedHeaders, REPLAYED_HEADER, 'retry-after'])],
    };
  }

  /** Gives `undefined` for an endpoint that is not idempotent. */
  stepsFor(source: RouteSource, takeResult: Results['takeResult']): IdempotentSteps | undefined {
    const { name, endpoint, handler } = source;
    const { app, logger } = this.#surroundings;
    const { idempotent = false, method, path } = endpoint;
    if (idempotent === false) {
      if (endpoint.server?.idempotency) throw badEndpoint('"server.idempotency" needs "idempotent" beside "server".');
      return undefined;
    }
    requireStorable(source);
    const settings = settingsOf(endpoint, this.#settings);
    // Not its name in the code, which may change between two releases that serve the same clients.
    const owner = { name: ['endpoint', method, path], interceptors: handler?.interceptors ?? [] };
    const receipts = this.#keeper().receiptsOf(owner);
    const callers = settings.caller ? 'a function' : this.#needsCaller(source) ? 'issuer and subject' : 'shared';
    if (callers === 'shared') {
      const risk = "Callers without credentials share their keys, so one who learns another's key can get its answer.";
      const fix = 'Give it an access rule, or say who the caller is with "idempotency.caller".';
      logger.warn({ endpoint: name }, `${name} is idempotent, and does not know who calls. ${risk} ${fix}`);
    }

    const report = new Report(name, app?.get(Meter));
    const key = idempotent === true ? 'optional' : 'required';
    this.#views.push(() => ({ name, key, callers, kept: `${settings.ttl / 1000} s`, ...report.totals }));
    const ignored = `An interceptor of ${name} changed its result after the commit. The stored answer was sent.`;
    const warn = rareWarning(logger, { endpoint: name }, `${ignored} Give it a priority above ${receipts.priority}.`);
    const shared = { settings, receipts, takeResult, writeBody: this.#writeBody, handler: handler?.withGuest };
    return idempotentSteps(endpoint, { ...shared, warnOfIgnoredResult: () => warn({}) }, report);
  }

  #keeper(): ReceiptKeeper {
    const { app } = this.#surroundings;
    const keeper = app ? app.get(Transactions) : this.#given;
    if (typeof keeper?.receiptsOf === 'function') return keeper;
    const fix = app
      ? 'Add data() from @tenon/data to the modules, with PostgreSQL or SQLite.'
      : 'Give the option "receipts: await createReceiptKeeper(dataSource)", from @tenon/data.';
    throw badIdempotency(`It is idempotent, so it needs a database for its answers. ${fix}`);
  }

  #needsCaller({ endpoint, rules }: RouteSource): boolean {
    return endpoint.credentials !== 'ignore' && rules.some((rule) => rule !== 'permitAll');
  }
}

function requireStorable({ endpoint, handler }: RouteSource): void {
  const { idempotent, method, produces = [] } = endpoint;
  if (idempotent !== true && idempotent !== 'required') throw badEndpoint(`"idempotent" must be true or 'required'.`);
  if (SAFE_METHODS.includes(method)) {
    throw badEndpoint(`A ${method} changes nothing, so a repeat does no harm. Remove "idempotent".`);
  }
  if (handler?.isGenerator || produces.some((type) => essenceOf(type) === EVENTS_TYPE)) {
    throw badEndpoint(
      'It streams its answer, which therefore cannot be stored before the commit. Remove "idempotent".',
    );
  }
  const { bodyAs } = serverOptionsOf(endpoint);
  if (bodyAs === 'stream' || bodyAs === 'parts') {
    const fix = 'Remove "idempotent", or take the body as bytes or by a schema.';
    throw badEndpoint(`It streams its body, which therefore cannot be compared with that of a repeat. ${fix}`);
  }
}
