import { TenonError } from '../errors.js';
import { Instantiator } from '../interception/instantiator.js';
import type { App } from '../module/module.js';
import { type Class, nameOf } from '../module/token.js';

/** What `app.get` gives for a class: the instance that the app's modules get. */
export function instanceIn<T>(app: App, type: Class<T>): T {
  const call = `app.get(${nameOf(type)})`;
  // Only a class has a prototype that cannot be replaced. `new config()` would quietly give a module.
  if (Object.getOwnPropertyDescriptor(type, 'prototype')?.writable !== false) {
    const fix = 'Pass a token or a class, such as Config in place of config.';
    throw new TenonError('TENON_NO_PROVIDER', `${call} was given a function. ${fix}`);
  }
  if (app.state === 'new') {
    throw new TenonError('TENON_TOO_EARLY', `${call} was called before the start. Await app.start() first.`);
  }
  if (app.state === 'stopped') {
    throw new TenonError('TENON_APP_STOPPED', `${call} was called after the app had stopped. Call it earlier.`);
  }
  return app.get(Instantiator).require(type, 'app.get()')();
}
