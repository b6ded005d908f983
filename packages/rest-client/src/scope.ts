import type { Address } from './address.js';
import type { ClientSettings } from './options.js';
import type { Hooks } from './providers/hooks.js';
import type { HeaderRules } from './request/declared-headers.js';
import type { Validate } from './response/result.js';
import type { Transport } from './transport/transport.js';

/** What the endpoints of one contract share. Each of the package's two entry points puts one together. */
export interface Scope {
  readonly settings: ClientSettings;
  readonly transport: Transport;
  readonly headerRules: HeaderRules;
  /** The URL of the page that the client runs in. */
  readonly page?: string | undefined;
  /** The one way in which a client runs a schema. */
  readonly validate: Validate;
  nextAddress(): Address;
  hooks(): Hooks;
}
