import { Logger } from '../context/logger.js';
import type { StartupError } from '../errors.js';
import type { App } from '../module/module.js';
import { Settings, variableOf } from '../ports/settings.js';

/** Without this, someone who forgot `config()` is told to set a key that they have already set in the environment. */
export function warnOfUnreadVariables(app: App, { problems }: StartupError): void {
  // A `where` of one word names a module or a class, and could match a variable such as USER by chance.
  const keys = problems.map(({ where }) => where).filter((where) => /[./]/.test(where));
  try {
    const unread = keys.filter((key) => process.env[variableOf(key)] && app.get(Settings).get(key) === undefined);
    if (unread.length === 0) return;
    const names = [...new Set(unread.map(variableOf))].join(', ');
    const fix = 'Only the module config() from @tenon/config reads environment variables.';
    app.get(Logger).warn(`The environment sets ${names}, which the app has not read. ${fix}`);
  } catch {
    // The settings or the logger may be what failed, and the report of the start says so.
  }
}
