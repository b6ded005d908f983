import { inspect } from '../builtins.js';
import { withoutControls } from '../context/log-text.js';
import { type ComponentLogger, Logger } from '../context/logger.js';
import { StartupError, TenonError } from '../errors.js';
import type { App } from '../module/module.js';
import { warnOfUnreadVariables } from './unread-variables.js';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
/** Under npm, one Ctrl-C arrives twice. Only a later signal means that the user will not wait. */
const ECHO_MS = 2000;

/**
 * Starts an app as the main job of the process, and resolves once it has started. On SIGTERM or SIGINT it stops the app
 * and ends the process. If the start fails, it prints the problems and ends the process with code 1. In a test, or
 * where another framework owns the process, call `app.start()` and `app.stop()` instead.
 *
 * @example
 * await run(createApp({ name: 'shop', modules: [config(), rest({ resources }), health()] }));
 */
export async function run(app: App): Promise<void> {
  let finished: Promise<void> | undefined;
  let firstSignalAt: number | undefined;

  async function finish(): Promise<void> {
    await app.stop().catch((error) => report(app, error));
    for (const signal of SIGNALS) process.off(signal, onSignal);
    // Whoever else still listens, such as a second app, is not done yet.
    if (process.listenerCount('SIGTERM') === 0) process.exit();
  }

  function onSignal(): void {
    firstSignalAt ??= performance.now();
    if (performance.now() - firstSignalAt > ECHO_MS) process.exit(1);
    finished ??= finish();
  }

  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    await app.start();
  } catch (error) {
    if (error instanceof StartupError) warnOfUnreadVariables(app, error);
    if (error instanceof StartupError || !finished) await report(app, error);
    process.exit();
  }
}

function isLogged(app: App, error: unknown): boolean {
  try {
    const logger: Logger & Partial<ComponentLogger> = app.get(Logger);
    return logger.reportFailure?.(error) === true;
  } catch {
    // The logger itself may be what could not be made.
    return false;
  }
}

async function report(app: App, error: unknown): Promise<unknown> {
  process.exitCode = 1;
  if (isLogged(app, error)) return;
  const problems = error instanceof StartupError ? error.problems : [];
  // Tenon's own problems say where they are. An error from other code needs its stack for that.
  const foreign = problems.filter(({ code }) => code === 'TENON_START_FAILED').map(({ cause }) => inspect(cause));
  const text = [error instanceof TenonError ? error.message : inspect(error), ...foreign].map(shown).join('\n\n');
  return new Promise((resolve) => process.stderr.write(`${text}\n`, resolve));
}

/** Each further line is indented, unless it is already, so that none can pass for an entry of the log. */
const shown = (text: string): string => withoutControls(text).replace(/\n(?! {2})/g, '\n  ');
