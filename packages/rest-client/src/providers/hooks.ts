import type { ClientResponse } from '../errors.js';
import type { Request } from '../request/request.js';
import type { ToText } from '../request/text.js';
import type { ClientProvider, ReceivedResponse } from './provider.js';

/** Where providers take part in a call. A step that no provider takes part in is missing, and so costs nothing. */
export interface Hooks {
  readonly toText: ToText;
  readerFor(essence: string): Required<Pick<ClientProvider, 'read'>> | undefined;
  writerFor?(essence: string): Required<Pick<ClientProvider, 'write'>> | undefined;
  /** Gives a response if a filter answers in place of the service. */
  readonly filterRequest?: ((request: Request) => Promise<ReceivedResponse | undefined>) | undefined;
  readonly filterResponse?: ((response: ReceivedResponse, request: Request) => Promise<void>) | undefined;
  /** Rejects with the first error that a mapper makes of the response. */
  readonly rejectIfMapped?: ((response: ClientResponse, request: Request) => Promise<void>) | undefined;
}
