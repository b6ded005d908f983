import type { Endpoint } from '@tenon/core';
import { type Codecs, codecsOf } from '@tenon/core/support';
import { badArgument, operationOf } from '../errors.js';
import type { CallInput } from '../types.js';

const PARTS = ['params', 'query', 'headers', 'cookies', 'body'] as const;
type PartCodecs = readonly [(typeof PARTS)[number], Codecs];

/** Prepares the function that encodes the decoded values of zod codecs. It waits only if the endpoint has some. */
export function inputEncoder(endpoint: Endpoint): (input: CallInput) => Promise<CallInput> | undefined {
  const isDecoded = endpoint.alwaysEncode ?? endpoint.contract.alwaysEncode ?? false;
  let all: PartCodecs[] | undefined;

  async function encode(input: CallInput, parts: readonly PartCodecs[]): Promise<CallInput> {
    const encoded: Record<string, unknown> = { ...input };
    for (const [part, codecs] of parts) {
      const result = await codecs.encode(input[part], isDecoded);
      if (!result.issues) encoded[part] = result.value;
      // Otherwise it may be meant as it is, and the server is the judge of that.
      else if (isDecoded) {
        const place = [part, ...(result.issues[0]?.path ?? [])].join('.');
        throw badArgument(`${operationOf(endpoint)}: ${place} cannot be encoded.`, result.issues);
      }
    }
    return encoded;
  }

  return (input) => {
    // Found at the first call, when every lazy schema can be made.
    all ??= PARTS.map((part) => [part, codecsOf(endpoint[part])]).filter(([, codecs]) => codecs) as never;
    return all.length > 0 ? encode(input, all) : undefined;
  };
}
