const ESCAPE = /\\(u[\da-fA-F]{4}|.)/gs;
/** `replace` gathers all its matches first, which for millions of escapes would fill the heap. */
const BATCH = /(?:\\.[^\\]*){1,1024}/gs;

/** `decode` gets what follows each backslash: one character, or `u` and four hex digits. */
export function replaceEscapes(text: string, decode: (escaped: string) => string): string {
  return text.replace(BATCH, (batch) => batch.replace(ESCAPE, (_, escaped: string) => decode(escaped)));
}
