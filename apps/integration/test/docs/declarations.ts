// Reads the packages' declarations as an editor does.
import { join, relative } from 'node:path';
import { compilerOptions } from 'test-support/typescript';
import ts from 'typescript';
import { libraryNames, manifestOf } from '../publish/manifests.js';
import { root } from '../support/repository.js';

export interface EntryPoint {
  readonly owner: string;
  readonly specifier: string;
  readonly file: string;
}

export interface Export {
  readonly entry: EntryPoint;
  readonly name: string;
  readonly symbol: ts.Symbol;
}

/** `DOCS_FROM=source` saves a build. The published declarations decide, since a build can lose a comment. */
export const ENTRY_POINTS: EntryPoint[] = libraryNames.flatMap((owner) =>
  Object.entries(manifestOf(owner).exports!).map(([subpath, { types }]) => {
    const path = process.env.DOCS_FROM === 'source' ? types.replace(/dist(.*)\.d\.ts/, 'src$1.ts') : types;
    return { owner, specifier: `@tenon/${owner}${subpath.slice(1)}`, file: join(root, 'packages', owner, path) };
  }),
);

const parsed = new Map<string, ts.SourceFile | undefined>();

/** A program of the entry points, and of further files that are given as text. */
export function programOf(entries: EntryPoint[], texts = new Map<string, string>()) {
  const paths = Object.fromEntries(entries.map(({ specifier, file }) => [specifier, [file]]));
  const options = { ...compilerOptions, paths, noEmit: true };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (path, format) => {
    if (texts.has(path)) return ts.createSourceFile(path, texts.get(path)!, format, true);
    if (!parsed.has(path)) parsed.set(path, parse(path, format));
    return parsed.get(path);
  };
  return ts.createProgram([...entries.map(({ file }) => file), ...texts.keys()], options, host);
}

export const resolved = (checker: ts.TypeChecker, symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export function exportsOf(program: ts.Program, entries: EntryPoint[]): Export[] {
  const checker = program.getTypeChecker();
  return entries.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry.file)!)!)
      .map((symbol) => ({ entry, name: symbol.name, symbol: resolved(checker, symbol) })),
  );
}

/** The Tenon package whose files hold the node, if any. */
export const ownerOf = (node: ts.Node) =>
  /^packages\/([^/]+)\/(src|dist)\//.exec(relative(root, node.getSourceFile().fileName))?.[1];

export const isForeign = ({ declarations = [] }: ts.Symbol) =>
  declarations.length > 0 && declarations.every((node) => node.getSourceFile().fileName.includes('/node_modules/'));
