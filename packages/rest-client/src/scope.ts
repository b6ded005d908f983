import type { Address } from './address.js';
import type { ClientSettings } from './options.js';
import type { Hooks } from './providers/hooks.js';
import type { ReceivedResponse } from './providers/provider.js';
import type { HeaderRules } from './request/declared-headers.js';
import type { Request } from './request/request.js';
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
  /** Announces a request to any policy around the call. What it gives must be told if the call rejects. */
  readonly watch:
    | ((
        request: Request,
        settings: ClientSettings,
      ) => ((error: unknown, response?: ReceivedResponse) => void) | undefined)
    | undefined;
}
