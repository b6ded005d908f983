import { loggerOf } from '../context/logger.js';
import type { App, Token } from '../module/module.js';
import { token } from '../module/token.js';
import { parse } from '../parse.js';
import { createMemoryState } from './memory-state.js';
import { readSetting, Settings } from './settings.js';
import type { SharedState as State } from './shared-state-types.js';

/** Values, counters and messages that all replicas of a service share. Each operation is atomic. */
// An interface, because a declaration file can name it. An alias would stand for one that no entry point exports.
export interface SharedState extends State {}

/** The app's shared state. It is in memory unless `redis()` or `data({ sharedState: true })` provides it. */
export const SharedState: Token<SharedState> = token('SharedState', {
  create: (app) => createMemoryState({ logger: loggerOf(app, 'core') }),
});

const SINGLE_REPLICA = 'tenon.shared-state.single-replica';

/** The shared state for a feature that needs the replicas to agree. Call it once, at start. */
export function sharedStateFor(app: App, component: string, feature: string): SharedState {
  const [state, settings] = [app.get(SharedState), app.get(Settings)];
  const isAlone = readSetting(settings, SINGLE_REPLICA, parse.boolean) || settings.profiles.includes('dev');
  if (!state.isShared && !isAlone) {
    const providers = 'redis(), or data({ sharedState: true }) with a database that is not in memory';
    const fix = `To share it, use ${providers}. If there is only one replica, set ${SINGLE_REPLICA}=true.`;
    loggerOf(app, component).warn(`${feature} holds for one replica only, since the shared state is in memory. ${fix}`);
  }
  return state;
}
