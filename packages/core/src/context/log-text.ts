import { inspect } from '../builtins.js';

/** What moves a terminal's cursor, starts a line or reorders text. Tabs and line feeds are left. */
const CONTROLS = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function spelt(control: string): string {
  const code = control.charCodeAt(0).toString(16).toUpperCase();
  return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
}

/** Text that is safe to show in a terminal: its control characters are spelt out, as in `\x1B`. */
export const withoutControls = (text: string): string => text.replace(/\r\n?/g, '\n').replace(CONTROLS, spelt);

/** One entry of a log. Further lines are indented, so that none can pass for an entry of its own. */
export function entryText(fields: object, message = ''): string {
  const details = Object.keys(fields).length > 0 ? ` ${inspect(fields, { breakLength: Infinity })}` : '';
  return withoutControls(`${message}${details}`).replaceAll('\n', '\n  ');
}
