export const MAX_DEPTH = 32;
const UNCLOSED = 'It has, or refers to, a "${" without a "}". Close it, or write "$${" for plain text.';

/** A value as one source has it, and how its author's tool would read it. */
export interface Template {
  readonly raw: string;
  /** As in Spring and Compose, a `{` in a fallback is closed by a `}` of its own. */
  readonly pairsBraces?: boolean;
  /** For a value of a `.env` file. */
  readonly shell?: {
    readonly name: string;
    /** An earlier line of the file that sets the same name. */
    readonly earlier: Template | undefined;
    /** It stood in single quotes, which to a shell make plain text. */
    readonly isSingleQuoted: boolean;
    /** Whether the environment or the file has a variable of exactly this name. */
    isVariable(name: string): boolean;
  };
}

export interface Reference {
  readonly name: Part[];
  fallback: Part[] | undefined;
  /** One of the shell's, such as `:-`. */
  readonly operator?: string;
}
export type Sealed = { readonly handler: string; readonly text: string };
export type Part = string | Reference | Sealed;
export type Refuse = (reason: string) => never;

// Three colons are no handler: they start a fallback such as the address ::1.
const SEALED = /^\$\{([\w.-]+)::(?!:)([^}]*)\}$/;
const DELIMITER = /([\\$]\$\{|\$\{(?:[\w.-]+::(?!:)[^}]*\}?)?|[:{}])/;
/** After a name that is not all capitals, a dash belongs to a key such as `pool-size`. */
const OPERATOR = /\$\{(?:[A-Z_][A-Z\d_]*-|[A-Za-z_]\w*(?::-|:?[+?=]))/;
const SHELL_DELIMITER = new RegExp(
  String.raw`([\\$]\$\{|[\\$]\$|\$\{[\w.-]+::(?!:)[^}]*\}?|${OPERATOR.source}|\$\{|\$[A-Za-z]\w*|[:{}])`,
);

export const hasExpression = ({ raw, shell }: Template): boolean => raw.includes(shell ? '$' : '${');

export function parseParts({ raw, shell, pairsBraces }: Template, refuse: Refuse): Part[] {
  const top: Part[] = [];
  const open: { reference: Reference; braces: number }[] = [];
  const expandsNames = shell !== undefined && !shell.isSingleQuoted;
  for (const [index, piece] of raw.split(shell ? SHELL_DELIMITER : DELIMITER).entries()) {
    const inner = open.at(-1);
    const parts = inner ? (inner.reference.fallback ?? inner.reference.name) : top;
    const opened = index % 2 === 1 ? referenceOpenedBy(piece) : undefined;
    if (opened) {
      parts.push(opened);
      if (open.push({ reference: opened, braces: 0 }) >= MAX_DEPTH) {
        refuse(`Its expressions are nested ${MAX_DEPTH} deep. Flatten them.`);
      }
    } else if (piece.startsWith('${')) {
      const [, handler = refuse(UNCLOSED), sealed = ''] = SEALED.exec(piece) ?? [];
      if (sealed.includes('${')) refuse(`The text for the secret handler "${handler}" cannot hold an expression.`);
      parts.push({ handler, text: sealed });
    } else if (inner?.braces === 0 && piece === '}') open.pop();
    else if (inner && piece === ':' && !inner.reference.fallback) inner.reference.fallback = [];
    else if (expandsNames && /^\$[A-Za-z]/.test(piece) && shell.isVariable(piece.slice(1))) {
      parts.push({ name: [piece.slice(1)], fallback: [] });
    } else {
      if (inner?.reference.fallback && (pairsBraces || inner.reference.operator)) {
        inner.braces += Number(piece === '{') - Number(piece === '}');
      }
      const isEscape = piece === '\\${' || piece === '$${' || (expandsNames && piece === '\\$');
      parts.push(isEscape ? piece.slice(1) : piece);
    }
  }
  if (open.length > 0) refuse(UNCLOSED);
  return top;
}

function referenceOpenedBy(delimiter: string): Reference | undefined {
  if (delimiter === '${') return { name: [], fallback: undefined };
  const [, name, operator] = /^\$\{(\w+)(:?[-+?=])$/.exec(delimiter) ?? [];
  return name ? { name: [name], fallback: [], operator } : undefined;
}
