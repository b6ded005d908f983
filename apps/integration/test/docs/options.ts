// Finds the options that users can pass. An option is a member of:
// - an exported type whose name ends in Options or Settings;
// - the type of a parameter of an exported function or constructor;
// - the type of a parameter named options or settings, of a method of whatever is exported or returned;
// - the type of another option, also through lists, records, unions and the constraints of type parameters.
// Instances of classes, and interfaces that have methods and no optional member, are objects that work and not options.
import ts from 'typescript';
import { type Export, isForeign, resolved } from './declarations.js';

export interface Option {
  /** The export through which it was first reached. */
  readonly from: Export;
  readonly path: string;
  readonly symbol: ts.Symbol;
}

/** A generic type can give new types without end. */
const DEEPEST = 6;
const NAMED_AS_OPTIONS = /(options|settings)$/i;

export function optionsOf(checker: ts.TypeChecker, exported: Export[]): Option[] {
  const found = new Map<ts.Node | ts.Symbol, Option>();
  const [passed, used] = [new Set<ts.Type>(), new Set<ts.Type>()];
  const has = (flag: ts.SymbolFlags) => (symbol: ts.Symbol) => (symbol.flags & flag) !== 0;
  const membersOf = (type: ts.Type) =>
    type.getProperties().filter((member) => !isForeign(member) && !member.name.startsWith('#'));
  const typeOf = (symbol: ts.Symbol) => checker.getTypeOfSymbol(resolved(checker, symbol));

  function objectsIn(given: ts.Type): ts.Type[] {
    const type = given.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(given) : given;
    if (type?.isUnionOrIntersection()) return type.types.flatMap(objectsIn);
    return type && type.flags & ts.TypeFlags.Object ? [type] : [];
  }

  function isWorkingObject(type: ts.Type) {
    const { symbol } = type;
    if (!symbol || NAMED_AS_OPTIONS.test(symbol.name)) return false;
    if (symbol.flags & ts.SymbolFlags.Class) return true;
    const members = membersOf(type);
    const isRigid = members.some(has(ts.SymbolFlags.Method)) && !members.some(has(ts.SymbolFlags.Optional));
    return has(ts.SymbolFlags.Interface)(symbol) && isRigid;
  }

  function visitPassed(given: ts.Type, from: Export, path: string, depth: number) {
    for (const type of objectsIn(given)) {
      if (depth > DEEPEST || passed.has(type) || isWorkingObject(type)) continue;
      passed.add(type);
      const isList = checker.isArrayType(type) || checker.isTupleType(type) || /Iterable/.test(type.symbol?.name);
      const elements = isList ? checker.getTypeArguments(type as ts.TypeReference) : [];
      for (const inner of [...elements, ...checker.getIndexInfosOfType(type).map((info) => info.type)]) {
        visitPassed(inner, from, `${path}[]`, depth + 1);
      }
      for (const member of isList ? [] : membersOf(type)) {
        const [declaration] = member.declarations ?? [];
        // The keys of a nested `Record<'a' | 'b', T>` have no place for a comment. The option that holds it has one.
        const isKey = !declaration && depth > 0;
        if (/^(__[@#]|~)/.test(member.escapedName as string)) continue;
        const option = { from, path: `${path}.${member.name}`, symbol: member };
        if (!isKey && !found.has(declaration ?? member)) found.set(declaration ?? member, option);
        visitPassed(typeOf(member), from, option.path, depth + 1);
      }
    }
  }

  function visitUsed(given: ts.Type, from: Export, path: string, depth: number) {
    for (const type of objectsIn(given)) {
      if (depth > DEEPEST || (depth > 0 && used.has(type))) continue;
      used.add(type);
      for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        for (const parameter of signature.parameters) {
          const name = parameter.name.replace(/^__\d+$/, 'options');
          if (depth === 0 || NAMED_AS_OPTIONS.test(name)) visitPassed(typeOf(parameter), from, `${path}(${name})`, 0);
        }
        const result = signature.getReturnType();
        visitUsed(checker.getAwaitedType(result) ?? result, from, `${path}()`, depth + 1);
      }
      for (const member of membersOf(type))
        visitUsed(typeOf(member), from, `${path}.${member.name}`.replace(/\.__@.*/, ''), depth + 1);
    }
  }

  const own = exported.filter(({ symbol }) => !isForeign(symbol));
  const types = own.filter(({ symbol }) => symbol.flags & ts.SymbolFlags.Type);
  for (const one of types.filter(({ name }) => /.(Options|Settings)$/.test(name))) {
    visitPassed(checker.getDeclaredTypeOfSymbol(one.symbol), one, one.name, 0);
  }
  for (const one of own) if (one.symbol.flags & ts.SymbolFlags.Value) visitUsed(typeOf(one.symbol), one, one.name, 0);
  for (const one of types) visitUsed(checker.getDeclaredTypeOfSymbol(one.symbol), one, one.name, 1);
  return [...found.values()];
}
