// An `@example` is a fragment that may use names of the reader's own. So it is compiled with the Tenon names in it
// imported, and only the errors that show a wrong use of those count.
import ts from 'typescript';
import type { Export } from './declarations.js';

/** Read from the text, since the compiler takes a decorator in an example for the next tag. */
export function examplesIn(comment: string): string[] {
  const text = comment.replace(/^\/\*\*|\*\/$/g, '').replace(/^ *\* ?|\\(?=@)/gm, '');
  const parts = text.split(/(?:^|\s)@(?=(?:example|throws|param|returns|see|deprecated|default|defaultValue)\b)/);
  return parts
    .filter((part, index) => index > 0 && part.startsWith('example'))
    .map((part) => part.replace(/^example|^ *```.*$/gm, '').trim());
}

const parse = (code: string) => ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
const parses = (code: string) => (parse(code) as unknown as { parseDiagnostics: [] }).parseDiagnostics.length === 0;

/** Statements, or the members of a class or of an object. */
const wholeOf = (code: string) =>
  [code, `class Example extends (Object as new () => any) {\n${code}\n}`, `const example = {\n${code}\n};`].find(
    parses,
  );

/** A lower-case name that is not called, such as `cache` in `cache.get()`, is the reader's, but for these. */
const NAMESPACES = ['parse', 't', 'types'];

function freeNamesOf(code: string) {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  const visit = (node: ts.Node) => {
    if (ts.isIdentifier(node)) {
      const { parent, text } = node;
      const isName = (parent as ts.NamedDeclaration).name === node;
      const isCalled = ts.isCallExpression(parent) && parent.expression === node;
      if (isName && !ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent)) declared.add(text);
      if (!isName && (isCalled || /^[A-Z]/.test(text) || NAMESPACES.includes(text))) used.add(text);
    }
    ts.forEachChild(node, visit);
  };
  visit(parse(code));
  return [...used].filter((name) => !declared.has(name));
}

/** The example as a module. `candidates` are the exports that a name may mean, the likeliest first. */
export function moduleOf(example: string, candidates: Export[]): string {
  const code = wholeOf(example) ?? example;
  const imports = freeNamesOf(code).flatMap((free) => {
    const meant = candidates.find(({ name }) => name === free);
    const kind = meant && meant.symbol.flags & ts.SymbolFlags.Value ? '' : 'type ';
    return meant ? `import ${kind}{ ${free} } from '${meant.entry.specifier}';` : [];
  });
  return `${imports.join(' ')}\n${code}\nexport {};`;
}

/** An import, a member or an option that does not exist, or the wrong number of arguments. */
const STALE = [2305, 2339, 2353, 2551, 2554, 2561, 2724];
const NO_OVERLOAD = 2769;
const UNKNOWN_NAME = [2304, 2552];

/** Whether each overload that was tried has failed for one of the reasons in `STALE`. */
function isInEveryOverload(message: string | ts.DiagnosticMessageChain): boolean {
  const isStale = ({ code, next }: ts.DiagnosticMessageChain): boolean => STALE.includes(code) || !!next?.some(isStale);
  return typeof message !== 'string' && !!message.next?.every(isStale);
}

export function faultsOf(program: ts.Program, path: string): string[] {
  const file = program.getSourceFile(path)!;
  const isStale = ({ code, start = 0, messageText }: ts.Diagnostic) => {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    if (UNKNOWN_NAME.includes(code)) return file.text[start - 1] === '@';
    if (code === 2307) return message.includes("'@tenon/");
    const isUnknownOption = code === NO_OVERLOAD && isInEveryOverload(messageText);
    // What is inferred from a name of the reader's has no members.
    return (STALE.includes(code) || isUnknownOption) && !/type '(\{\}|object|unknown|never)'/.test(message);
  };
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file).filter(isStale)].map(
    ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '),
  );
}
