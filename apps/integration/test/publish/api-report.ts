import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import type { Manifest } from './manifests.js';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const print = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
const parse = (path: string) => ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
const isLink = (node: ts.Node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
const originOf = (node: ts.Node) => (isLink(node) ? (node.moduleSpecifier as ts.StringLiteral)?.text : undefined);
const byKey = (key: (text: string) => string) => (a: string, b: string) => key(a).localeCompare(key(b), 'en');
const declaredName = (text: string) => text.replace(/^((declare|abstract|export) )*\w+ /, '').match(/[\w$]+/)![0];

/**
 * What a package exports from each entry point, and every declaration that those exports reach.
 * Comments, the order in the source and the names of the build's chunks leave no trace in it.
 */
export function apiReport(folder: string, { name, exports = {}, bin = {} }: Manifest) {
  const entries = Object.entries(exports).map(([subpath, { types }]) => ({ subpath, path: join(folder, types) }));
  const statements = statementsFrom(entries.map(({ path }) => path));
  const sections = [
    ['Commands', Object.keys(bin)],
    ...entries.map(({ subpath, path }) => [`Exports of ${name}${subpath.slice(1)}`, exportsOf(parse(path))] as const),
    ['Types from elsewhere', [...new Set(statements.filter(ts.isImportDeclaration).flatMap(foreignNames))].sort()],
    // The sort is stable, so overloads keep their order.
    ['Declarations', statements.flatMap((node) => (isLink(node) ? [] : print(node))).sort(byKey(declaredName))],
  ] as const;
  const texts = sections.flatMap(([title, lines]) => (lines.length > 0 ? `// ${title}\n${lines.join('\n')}\n` : []));
  return [`// The public API of ${name}. \`npm run api\` writes this file.\n`, ...texts].join('\n');
}

/** tsup has already left out of these files whatever no export reaches. */
function statementsFrom(entries: string[]) {
  const paths = new Set(entries);
  const statements: ts.Statement[] = [];
  for (const path of paths) {
    for (const statement of parse(path).statements) {
      statements.push(statement);
      const origin = originOf(statement);
      if (origin?.startsWith('.')) paths.add(join(dirname(path), origin.replace(/\.js$/, '.d.ts')));
    }
  }
  return statements;
}

function exportsOf(entry: ts.SourceFile) {
  const lines = entry.statements.filter(ts.isExportDeclaration).flatMap((node) => {
    if (!node.exportClause || !ts.isNamedExports(node.exportClause)) return print(node);
    const origin = originOf(node);
    return node.exportClause.elements.map(({ name, propertyName, isTypeOnly }) => {
      const kind = isTypeOnly || node.isTypeOnly ? ' (type)' : '';
      // A chunk exports its declarations under letters that mean nothing.
      if (origin?.startsWith('.')) return name.text + kind;
      return `${name.text}${propertyName ? ` = ${propertyName.text}` : ''}${kind}${origin ? ` from ${origin}` : ''}`;
    });
  });
  return lines.sort(byKey((line) => line));
}

function foreignNames(node: ts.ImportDeclaration) {
  const origin = originOf(node)!;
  if (origin.startsWith('.') || !node.importClause) return [];
  const { name, namedBindings } = node.importClause;
  const bindings = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings];
  return [name, ...bindings].flatMap((binding) => (binding ? `${origin}: ${binding.getText()}` : []));
}
