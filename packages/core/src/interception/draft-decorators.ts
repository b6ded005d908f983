// Turbopack, and swc unless told otherwise, compile decorators by the proposal's draft of 2018. A decorator then gets
// one argument, which describes the class or member, and gives back such a description.
import type { Class } from '../module/token.js';

interface DraftElement {
  readonly kind: 'class' | 'method' | 'field';
  readonly key?: string | symbol;
  readonly placement?: 'static' | 'prototype' | 'own';
  readonly descriptor?: PropertyDescriptor;
  /** Runs once the class exists, and may give what takes its place. */
  readonly finisher?: (type: Class) => unknown;
}

function isDraftCall(args: unknown[]): args is [DraftElement] {
  const [first] = args;
  if (args.length !== 1 || typeof first !== 'object' || first === null) return false;
  return Reflect.get(first, Symbol.toStringTag) === 'Descriptor';
}

/** Lets a standard decorator be called in the draft's way too. */
export function acceptingDraft<Decorator extends (...args: never[]) => unknown>(decorator: Decorator): Decorator {
  const apply = (...args: unknown[]): unknown => Reflect.apply(decorator, undefined, args);

  function applyTo(element: DraftElement): DraftElement {
    const { kind, key: name, placement, descriptor } = element;
    if (kind === 'class') return { ...element, finisher: (type) => apply(type, { kind, name: type.name }) };
    // The draft calls an accessor a method too.
    const standardKind = kind === 'method' && !descriptor?.value ? 'accessor' : kind;
    const context = { kind: standardKind, name, static: placement === 'static', private: false };
    return { ...element, descriptor: { ...descriptor, value: apply(descriptor?.value, context) ?? descriptor?.value } };
  }

  const accepting = (...args: unknown[]): unknown => (isDraftCall(args) ? applyTo(args[0]) : apply(...args));
  return accepting as unknown as Decorator;
}
