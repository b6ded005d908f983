import type { Client, ClientBase, ClientConfig } from 'pg';
import { sessionInUtc, valuesInUtc } from './postgres-dates.js';
import { allowPlain, requireServerKind, watchLogin } from './postgres-login.js';
import { AnswerReader } from './postgres-reader.js';
import type { PostgresUrl } from './postgres-url/url.js';

type Method = (...args: unknown[]) => unknown;
/** pg's own types have overloads that no subclass can fit, and leave out the making of the first message. */
type OpenClient = Pick<Client, 'connection' | 'on'> & {
  connect(callback?: (error?: unknown) => void): unknown;
  query(...args: unknown[]): ReturnType<Method>;
  getStartupConf(): Record<string, string>;
};

const inTransaction = new WeakMap<object, boolean>();

/** As of the server's last answer. Only the newest versions of pg keep track of that themselves. */
export const isInTransaction = (client: ClientBase): boolean => inTransaction.get(client) === true;

/** The class of which a data source's pools make their clients. It does what the URL says and pg would not. */
export function clientClassOf(Base: typeof Client, url: PostgresUrl, isUtc: boolean): typeof Client {
  const Open = Base as unknown as new (config: ClientConfig) => OpenClient;
  const { lock_timeout } = url.config;
  const { serverKind } = url.demands;

  return class extends Open {
    constructor(config: ClientConfig) {
      // The pool has made the password a property that a spread leaves out.
      super({ ...config, password: config.password, ssl: url.tls.read() });
      const client = this as unknown as Client;
      // Unheard, the error of a client in use would end the process. Its query gets the error too.
      this.on('error', () => {});
      this.connection.on('readyForQuery', ({ status }) => inTransaction.set(this, status !== 'I'));
      AnswerReader.attachTo(client.connection);
      if (url.tls.isOptional) allowPlain(client);
      watchLogin(client, url);
    }

    override getStartupConf(): Record<string, string> {
      const login = super.getStartupConf();
      // Older versions of pg do not send that timeout.
      return {
        ...login,
        ...(lock_timeout && { lock_timeout: String(lock_timeout) }),
        ...(isUtc && sessionInUtc(login.options)),
      };
    }

    override connect(callback?: (error?: unknown) => void): unknown {
      if (!serverKind) return super.connect(callback);
      const checked = (super.connect() as Promise<unknown>).then(() =>
        requireServerKind(this as unknown as Client, serverKind).catch((error) => {
          this.connection.stream.destroy();
          throw error;
        }),
      );
      return callback ? void checked.then(() => callback(), callback) : checked;
    }

    override query(...args: unknown[]): unknown {
      return super.query(...(isUtc ? args.map(valuesInUtc) : args));
    }
  } as unknown as typeof Client;
}
