import { Logger } from '../context/logger.js';
import type { App, Point } from '../module/module.js';
import { type Class, nameOf, point, token } from '../module/token.js';
import { Components } from '../ports/points.js';
import { marksNeedingApp, type Reliance } from './marks.js';

/** A module that gives decorators their effect. */
export interface DecoratorReader {
  /** What its markers and interceptors give as their `module`. */
  readonly module: string;
  /** The classes on which it reads its marks, beside the `Components`. */
  readonly classes?: readonly unknown[];
}

/** An app warns of each decorator that names a module which is not here, or which does not read its class. */
export const DecoratorReaders: Point<DecoratorReader> = point('DecoratorReaders');

interface Suspect extends Reliance {
  /** The name of the class or function. */
  readonly where: string;
  /** For a mark, which its module must also find: the class. */
  readonly marked?: Class;
}

/** Gathers what relies on a module, and judges it once all modules have planned. */
class IdleWatch {
  readonly adopted = new WeakSet<Class>();
  readonly #warned = new Set<string>();
  readonly #waiting: Suspect[] = [];
  readonly #app: App;

  constructor(app: App) {
    this.#app = app;
    // A start that fails is judged too, since an idle decorator may be why.
    app.events.on('app.state', ({ state }) => state !== 'starting' && this.#judge());
  }

  add(suspects: readonly Suspect[]): void {
    this.#waiting.push(...suspects);
    if (this.#app.state === 'running') this.#judge();
  }

  #judge(): void {
    const idle = new Map<string, { where: string; cause: string; decorators: Set<string> }>();
    for (const suspect of this.#waiting.splice(0)) {
      const { where, written } = suspect;
      const cause = this.#whyIdle(suspect);
      const id = `${where}\n${cause}`;
      if (!cause || this.#warned.has(id)) continue;
      idle.set(id, { where, cause, decorators: (idle.get(id)?.decorators ?? new Set<string>()).add(written) });
    }
    for (const [id, { where, cause, decorators }] of idle) {
      this.#warned.add(id);
      const subject = `${[...decorators].join(' and ')} on ${where} ${decorators.size > 1 ? 'have' : 'has'}`;
      this.#app.get(Logger).warn({ type: where }, `${subject} no effect, since ${cause}`);
    }
  }

  #whyIdle({ module, marked }: Suspect): string | undefined {
    if (!module || (marked && this.adopted.has(marked))) return undefined;
    const reader = this.#app.all(DecoratorReaders).find((one) => one.module === module);
    if (!reader) return `the app has no ${module}(). Add it to the modules.`;
    if (!marked || reader.classes?.includes(marked) || this.#app.all(Components).includes(marked)) return undefined;
    return `${module}() does not know the class. List it in injection({ beans }).`;
  }
}

const Watch = token('IdleDecorators', { create: (app) => new IdleWatch(app) });

/** For a class that the app makes. */
export function watchMarks(app: App, type: Class): void {
  const suspects = marksNeedingApp(type).map((reliance) => ({ ...reliance, where: nameOf(type), marked: type }));
  if (suspects.length > 0) app.get(Watch).add(suspects);
}

export function watchInterceptor(app: App, where: string, reliance: Reliance): void {
  app.get(Watch).add([{ ...reliance, where }]);
}

/** No module reads the marks of an object that the app did not make, whichever modules it has. */
export function warnOfAdoptedMarks(app: App, type: Class): void {
  const decorators = new Set(marksNeedingApp(type).map(({ written }) => written));
  if (decorators.size === 0 || app.all(Components).includes(type)) return;
  app.get(Watch).adopted.add(type);
  const fix = "List the class in the decorator's module or in injection(), or register by that module's functions.";
  const message = `Adopting an object gives no effect to its ${[...decorators].join(' or ')}. ${fix}`;
  app.get(Logger).warn({ type: nameOf(type) }, message);
}
