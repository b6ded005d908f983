import { Fallback, Retry, Timeout } from '@tenon/fault-tolerance';
import { GET, Path } from '@tenon/rest';

@Path('/price')
export class PriceResource {
  #attempts = 0;

  /**
   * Stands in for a price list that is down. Keys such as `PriceResource/find/Retry/maxRetries` tune it. A plain Retry
   * repeats every failure, so guard a call through a REST client with `@HttpPolicy()` instead.
   */
  @GET()
  @Timeout('2s')
  @Retry({ jitter: 0 })
  @Fallback({ fallbackMethod: 'listPrice' })
  async find(): Promise<{ price: number; attempts: number }> {
    this.#attempts++;
    throw new Error('The price list is not available.');
  }

  listPrice() {
    return { price: 10, attempts: this.#attempts };
  }
}
