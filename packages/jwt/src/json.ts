export type JsonObject = Record<string, unknown>;

/** The object that a text holds, if it holds one. No error is kept, since it would quote the text. */
export function parseObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text.trim());
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : undefined;
  } catch {
    return undefined;
  }
}

/** Takes either base64 alphabet. */
export function parseEncodedObject(text: string): JsonObject | undefined {
  return parseObject(Buffer.from(text, 'base64').toString());
}

export function freezeDeeply<T extends object>(json: T): Readonly<T> {
  // A loop, since a token can nest deeper than the stack.
  const pending: object[] = [json];
  for (const value of pending) {
    // Read first, since V8 reads what is frozen more slowly.
    const members: unknown[] = Array.isArray(value)
      ? value
      : Object.keys(value).map((name) => Reflect.get(value, name));
    for (const member of members) if (typeof member === 'object' && member) pending.push(member);
    Object.freeze(value);
  }
  return json;
}
