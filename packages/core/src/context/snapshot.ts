import { isError } from './plain-errors.js';

const MOST = { depth: 10, values: 2000, text: 16_384, allText: 131_072, lateText: 200 };
/** The members of an error that `Object.keys` leaves out. */
const OF_ERRORS = ['name', 'message', 'stack', 'cause', 'errors'];

/** Their members lead to the raw headers, with tokens and cookies. Told by shape, since core imports none of Node. */
const isHttpMessage = (value: object): value is { method?: string; statusCode?: number } =>
  'pipe' in value && ('rawHeaders' in value || 'writeHead' in value);

/** A copy of a line's fields as JSON data of a bounded size, whatever they hold. It never throws. */
export function snapshotOf(fields: object): Record<string, unknown> {
  const holders: object[] = [];
  let { values, allText } = MOST;

  function cut(text: string): string {
    const most = Math.max(MOST.lateText, Math.min(MOST.text, allText));
    allText -= Math.min(most, text.length);
    // Joined, since a slice would keep the whole text alive for as long as a reader holds the record.
    return text.length > most ? [text.slice(0, most), '…'].join('') : text;
  }

  function copy(read: () => unknown): unknown {
    values--;
    try {
      const value = read();
      if (typeof value === 'function') return undefined;
      if (typeof value === 'object' && value !== null) return copyObject(value);
      return ['string', 'bigint', 'symbol'].includes(typeof value) ? cut(String(value)) : value;
    } catch {
      return '[Unreadable]';
    }
  }

  function copyObject(value: object): unknown {
    if (holders.includes(value)) return '[Circular]';
    if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
    if (holders.length > MOST.depth) return '[Too deep]';
    if (isHttpMessage(value)) return value.method ? { method: value.method } : { status: value.statusCode };
    const { toJSON } = value as { toJSON?: unknown };
    const isConverted = typeof toJSON === 'function' && holders.length > 0 && !isError(value);
    holders.push(value);
    try {
      return isConverted ? copy(() => toJSON.call(value)) : copyMembers(value);
    } finally {
      holders.pop();
    }
  }

  function copyMembers(value: object): unknown {
    const isList = Array.isArray(value);
    // The error comes first, so that no huge field crowds it out.
    const names = isList ? value.keys() : new Set([...(isError(value) ? OF_ERRORS : ['err']), ...Object.keys(value)]);
    const members: [string, unknown][] = [];
    for (const name of names) {
      if (values <= 0) {
        members.push(['…', '[Cut]']);
        break;
      }
      const member = copy(() => Reflect.get(value, name));
      if (isList || member !== undefined) members.push([cut(String(name)), member ?? null]);
    }
    return isList ? members.map(([, member]) => member) : Object.fromEntries(members);
  }

  const copied = copy(() => fields ?? {});
  return typeof copied === 'object' && !Array.isArray(copied) ? { ...copied } : { value: copied };
}
