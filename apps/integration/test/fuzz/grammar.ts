// Grammars give trees, so that an input can be cut, repeated and nested at its own joints.
import fc from 'fast-check';

export type Tree = string | readonly Tree[];
export type Grammar = fc.Arbitrary<Tree>;
export type Rule = string | Grammar;

const grammarOf = (rule: Rule): Grammar => (typeof rule === 'string' ? fc.constant(rule) : rule);

export const textOf = (tree: Tree): string => (typeof tree === 'string' ? tree : tree.map(textOf).join(''));

export const seq = (...rules: Rule[]): Grammar => fc.tuple(...rules.map(grammarOf));
export const any = (...rules: Rule[]): Grammar => fc.oneof(...rules.map(grammarOf));
export const opt = (...rules: Rule[]): Grammar => any('', seq(...rules));
export const words = (text: string): Grammar => fc.constantFrom(...text.split(' '));
export const many = (...rules: Rule[]): Grammar => fc.array(seq(...rules), { maxLength: 4 });
export const list = (rule: Rule, separator: Rule): Grammar => seq(many(rule, separator), rule);

/** `usual`, but once in twenty times `rare`. */
export const mostly = (usual: Rule, rare: Rule): Grammar =>
  fc.oneof({ arbitrary: grammarOf(usual), weight: 19 }, { arbitrary: grammarOf(rare), weight: 1 });

export function nested(leaf: Rule, wrap: (inner: Grammar) => Grammar, depth = 3): Grammar {
  return depth === 0 ? grammarOf(leaf) : any(leaf, wrap(nested(leaf, wrap, depth - 1)));
}

export const inherited = words('__proto__ constructor prototype toString valueOf hasOwnProperty length then');
export const name = any(words('a b c id'), words('a b c id'), inherited);
export const space = any('', '', ' ', '\t', '  ');
export const digits = any(fc.nat(99).map(String), mostly(words('0 1 007 65536'), words('9007199254740993 4294967296')));
export const number = seq(opt(words('- +')), digits, opt('.', digits), mostly('', seq('e', opt('-'), digits)));
export const instant = seq(
  mostly(words('2030-01-31 2024-02-29'), words('2023-02-30 0000-00-00 9999-12-32 2030-13-01')),
  opt('T', words('12:00:00 23:59 24:00:00'), opt('.', digits), words('Z +01:00 -99:99')),
);
export const awkward = any(
  fc.constantFrom(...'\\"\'`%$&=:;,./#?*+-_@!|<>[]{}() \t\r\n\0\x7f\xa0\xff\u2028\ufeff\ud800İ😀'),
  inherited,
  words('%00 %ff %E2%82 %2e \\u12 ${ :// 1e999 -1 null'),
);
export const text = many(any(name, digits, ' ', 'é', mostly(name, awkward)));
export const bytes = fc.uint8Array({ maxLength: 8 }).map((array) => Buffer.from(array).toString('latin1'));

const escaped = (tree: Tree): Tree =>
  typeof tree === 'string' ? JSON.stringify(tree).slice(1, -1) : tree.map(escaped);
export const quoted = (...rules: Rule[]): Grammar => seq('"', seq(...rules).map(escaped), '"');

export const anyJson: Grammar = nested(
  any(words('null true [] {} "" 0 -1 1.5 1e999 {"toString":1} [null] {"__proto__":{"polluted":1}}'), quoted(text)),
  (inner) => any(seq('[', list(inner, ','), ']'), seq('{', list(seq(quoted(name), ':', inner), ','), '}')),
  2,
);

/** A grammar stands for JSON text, a string for itself, and `[item]` for a list of such items. */
export type Shape = string | number | boolean | Grammar | readonly [Shape] | { readonly [member: string]: Shape };

/** JSON of about this shape: now and then a member is missing, or a value is of any other shape. */
export function json(shape: Shape): Grammar {
  const usual = exactly(shape);
  return mostly(usual, any(usual, anyJson));
}

function exactly(shape: Shape): Rule {
  if (shape instanceof fc.Arbitrary) return shape;
  if (typeof shape !== 'object') return JSON.stringify(shape);
  if (Array.isArray(shape)) return seq('[', opt(json(shape[0]), ','), json(shape[0]), ']');
  const members = Object.entries(shape).map(([member, value]) => {
    return seq(mostly(JSON.stringify(member), any(JSON.stringify(member), quoted(name))), ':', json(value));
  });
  return seq('{', ...members.map((member, index) => (index < members.length - 1 ? seq(member, ',') : member)), '}');
}
