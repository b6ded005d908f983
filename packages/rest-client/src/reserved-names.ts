/** What no endpoint may be called. With a `then`, awaiting the client would call that endpoint. */
export const RESERVED_NAMES: readonly string[] = ['close', 'then'];
