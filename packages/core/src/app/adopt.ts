import { TenonError } from '../errors.js';
import { adopterFor, appOf, isIntercepted, tieProxies } from '../interception/dispatch.js';
import { warnOfAdoptedMarks } from '../interception/idle.js';
import type { App } from '../module/module.js';
import { type Class, nameOf, token } from '../module/token.js';
import { addToPlan } from './create-app.js';

type Tie = (object: object) => void;

/** Kept for each class, since a container may make an object for every request. */
const Ties = token('Ties', { create: () => new WeakMap<Class, Tie>() });

/**
 * Ties an object that the app did not make to the app, so that the interceptors on its methods take the app's keys,
 * metrics and spans. Call it wherever another container hands out an instance. A proxy and its target count as one.
 *
 * Before the start, the object is tied as the app plans, and its mistakes join the start-up report. Until then it acts
 * as after a plain `new`.
 *
 * @returns the object itself.
 * @throws {StartupError} with the problems of its interceptors, if the app has planned already.
 * @example
 * const rates = adopt(app, new RatesService(bank));
 */
export function adopt<T extends object>(app: App, object: T): T {
  requireSoundArguments(app, object);
  const type = classOf(object);
  if (app.state === 'stopped') {
    throw new TenonError('TENON_APP_STOPPED', `The app has stopped, so it cannot adopt a ${nameOf(type)}.`);
  }
  if (!addToPlan(app, nameOf(type), () => tieFor(app, type)(object))) tieFor(app, type)(object);
  return object;
}

function requireSoundArguments(app: App, object: unknown): void {
  const refuse = (message: string): never => {
    throw new TenonError('TENON_CANNOT_ADOPT', `adopt() ${message}`);
  };
  if (typeof app?.has !== 'function') refuse('takes the app first, and then the object.');
  if (typeof object === 'function') {
    refuse('takes an instance, not a class or function. For a function, use interceptAs({ app, method }, fn).');
  }
  if (object instanceof Promise) refuse('got a promise. Await it, and adopt the result.');
  if (typeof object !== 'object' || object === null) refuse(`takes an object, but got ${String(object)}.`);
}

function classOf(object: object): Class {
  const type: unknown = Object.getPrototypeOf(object)?.constructor;
  return typeof type === 'function' && type.prototype ? (type as Class) : Object;
}

function tieFor(app: App, type: Class): Tie {
  const ties = app.get(Ties);
  let tie = ties.get(type);
  if (!tie) {
    warnOfAdoptedMarks(app, type);
    const bind = adopterFor(app, type);
    tie = isIntercepted(type) ? (object) => tieProxies(bind(unlessTaken(object, app, type))) : bind;
    ties.set(type, tie);
  }
  return tie;
}

function unlessTaken(object: object, app: App, type: Class): object {
  const owner = appOf(object);
  if (!owner || owner === app || owner.state === 'stopped') return object;
  const fix = 'Stop that app first, or make an object for each app.';
  throw new TenonError('TENON_CANNOT_ADOPT', `This ${nameOf(type)} belongs to another app. ${fix}`);
}
