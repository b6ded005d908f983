import { join } from 'node:path';
import ts from 'typescript';

const root = join(import.meta.dirname, '..');
const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
const base = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
export const compilerOptions = { ...base.options, noUnusedLocals: false };

const parsed = new Map<string, ts.SourceFile | undefined>();

/**
 * Parsing the libraries' declarations is most of a small program's time, so programs share that. Each still has its
 * own list of files and its own checker, so one program's `declare module` does not reach another.
 */
export function createProgram(files: string[], overrides: ts.CompilerOptions = {}) {
  const options = { ...compilerOptions, ...overrides };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (path, format) => {
    if (!/\/(node_modules|dist)\//.test(path)) return parse(path, format);
    if (!parsed.has(path)) parsed.set(path, parse(path, format));
    return parsed.get(path);
  };
  return { program: ts.createProgram(files, options, host), host };
}

/** Checks files against the built packages' declarations, and gives the errors as text. */
export function compile(files: string[], options: ts.CompilerOptions = { noEmit: true }) {
  const { program, host } = createProgram(files, options);
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
  program.emit();
  return errors;
}
