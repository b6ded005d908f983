import { TenonError } from '../errors.js';
import type { Class } from '../module/token.js';
import { acceptingDraft } from './draft-decorators.js';

/** A function, whatever its parameters. */
export type AnyFunction = (...args: never[]) => unknown;

/** A standard method decorator that also works under `experimentalDecorators`. */
export interface MethodDecorator<Method extends AnyFunction = AnyFunction> {
  <M extends Method>(method: M, context: ClassMethodDecoratorContext): void;
  <M extends Method>(prototype: object, name: string, descriptor: TypedPropertyDescriptor<M>): void;
}

/** A standard class decorator that also works under `experimentalDecorators`. */
export type ClassDecorator = (type: Class, context?: ClassDecoratorContext) => void;

/** A method that has a mark, as `Marker.onMethods` lists it. */
export interface MarkedMethod<T> {
  readonly name: string;
  readonly value: T;
  /** The nearest class that has the method in its body. */
  readonly declaredBy: Class;
  /** The method without its interceptors. */
  readonly original: AnyFunction;
}

/** One kind of note that decorators leave on classes and methods, for a module to read at start. */
export interface Marker<T> {
  mark(value: T): MethodDecorator & ClassDecorator;
  /** The notes on this very class or function, from top to bottom. Those of a superclass are not included. */
  on(target: object): T[];
  /** The notes on instance methods, a superclass's first. A method that overrides another has only its own. */
  onMethods(type: Class): MarkedMethod<T>[];
}

// Notes describe source code, not an app. They hang on the function, since a method decorator is not told its class.
const notes = new WeakMap<object, readonly { marker: object; value: unknown }[]>();
const originals = new WeakMap<object, object>();
/** For a proxy that a decorator gave in place of a class, that class. The two have one list of notes. */
const proxied = new WeakMap<object, object>();

const notesOn = (target: object) => notes.get(proxied.get(target) ?? target) ?? [];

/** Decorators apply from the bottom up, so each note goes in front. */
export function addNote<T>(target: object, marker: Marker<T>, value: T): void {
  notes.set(proxied.get(target) ?? target, [{ marker, value }, ...notesOn(target)]);
}

/** A decorator as the user wrote it, and the name of the module that gives it its effect. */
export interface Reliance {
  readonly written: string;
  readonly module: string | undefined;
}

const reliances = new WeakMap<object, (value: never) => Reliance[]>();

/** The decorators on a class that have an effect only if the app makes it. */
export function marksNeedingApp(type: Class): Reliance[] {
  const found = [...lineageOf(type), ...methodsOf(type).values()].flatMap(notesOn);
  return found.flatMap((note) => reliances.get(note.marker)?.(note.value as never) ?? []);
}

/**
 * Creates a kind of mark, from which a module builds decorators that only record something for it to read at start. If
 * the marks have an effect only on a class that the app makes, pass both arguments, and the app warns wherever they
 * have none.
 *
 * @param written is how the decorator is written, such as `@Gauge`. A function may spare a mark by giving `undefined`.
 * @param module is the name under which the module that reads the marks adds itself to `DecoratorReaders`.
 * @example
 * const Commands = marker<string>('@Command', 'commands');
 * const Command = (name: string) => Commands.mark(name);
 */
export function marker<T>(written?: string | ((value: T) => string | undefined), module?: string): Marker<T> {
  const self: Marker<T> = {
    mark(value) {
      const note = <Target extends object>(target: Target): Target => {
        addNote(target, self, value);
        return target;
      };
      return decorator(note, note);
    },
    on: (target) =>
      notesOn(target)
        .filter((note) => note.marker === self)
        .map((note) => note.value as T),
    onMethods: (type) =>
      [...methodsOf(type)].flatMap(([name, method]) =>
        self.on(method).map((value) => {
          return { name, value, declaredBy: declarerOf(type, method) ?? type, original: originalOf(method) };
        }),
      ),
  };
  reliances.set(self, (value) => {
    const text = typeof written === 'function' ? written(value) : written;
    return text ? [{ written: text, module }] : [];
  });
  return self;
}

/** Lets `wrapper` stand for `method`, with the notes made so far. */
export function standIn(wrapper: AnyFunction, method: AnyFunction): void {
  originals.set(wrapper, originalOf(method));
  notes.set(wrapper, notes.get(method) ?? []);
  // Properties, and what reflect-metadata keeps for NestJS, are found along the prototype chain.
  Object.setPrototypeOf(wrapper, method);
  Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
}

/** Lets `proxy` stand for `type`, with the notes made so far and those to come. */
export function standInForClass(proxy: Class, type: Class): void {
  originals.set(proxy, originalOf(type));
  proxied.set(proxy, originalOf(type));
}

/** A method without its interceptors, or a class as it was written. */
export const originalOf = <T extends AnyFunction | Class>(subject: T): T => (originals.get(subject) ?? subject) as T;

/** The class and its superclasses, nearest first. */
export function lineageOf(type: Class): Class[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === 'function' && parent.prototype ? [type, ...lineageOf(parent as Class)] : [type];
}

/** The methods that an object or prototype has itself, by name, without the constructor. No getter is run. */
export function ownMethodsOf(holder: object): [string, AnyFunction][] {
  return Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([name, { value }]) => name !== 'constructor' && typeof value === 'function')
    .map(([name, { value }]) => [name, value]);
}

/** The instance methods of a class, inherited ones included. */
export function methodsOf(type: Class): Map<string, AnyFunction> {
  const lineage = lineageOf(type).filter((ancestor) => ancestor !== Object);
  return new Map(lineage.reverse().flatMap((ancestor) => ownMethodsOf(ancestor.prototype)));
}

/** Sees through the wrappers that a class-level interceptor puts on inherited methods. */
export function declarerOf(type: Class, method: AnyFunction): Class | undefined {
  const holds = (holder: object) => ownMethodsOf(holder).some(([, own]) => originalOf(own) === originalOf(method));
  return lineageOf(type).findLast((ancestor) => holds(ancestor.prototype) || holds(ancestor));
}

/** One decorator for every calling convention. Each function gives what takes the place of its subject. */
export function decorator(
  onClass: (type: Class) => Class,
  onMethod: (method: AnyFunction, name: string) => AnyFunction,
): MethodDecorator & ClassDecorator {
  function apply(target: unknown, context?: DecoratorContext | string | symbol, descriptor?: PropertyDescriptor) {
    if (typeof context === 'object' && context.kind === 'method') {
      return onMethod(target as AnyFunction, String(context.name));
    }
    if (typeof descriptor?.value === 'function') {
      descriptor.value = onMethod(descriptor.value, String(context));
      return descriptor;
    }
    if (typeof target === 'function' && (!context || (typeof context === 'object' && context.kind === 'class'))) {
      const replacement = onClass(target as Class);
      // Under `experimentalDecorators`, a class that is replaced loses its #private statics and its metadata.
      return context && replacement !== target ? replacement : undefined;
    }
    if (context === undefined) {
      // Without its parentheses, the factory was applied, and its result took the method's place.
      throw new TenonError('TENON_BAD_DECORATOR', 'A decorator was called as a method. Write @Retry(), not @Retry.');
    }
    const name = String(typeof context === 'object' ? context.name : context);
    throw new TenonError(
      'TENON_BAD_DECORATOR',
      `This decorator goes on a class or a method, and "${name}" is neither.`,
    );
  }
  return acceptingDraft(apply) as MethodDecorator & ClassDecorator;
}
