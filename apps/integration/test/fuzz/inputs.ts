// Makes the inputs of a grammar: as generated, damaged, and pumped to any length.
import fc from 'fast-check';
import { awkward, type Grammar, type Tree, textOf } from './grammar.js';

type Span = readonly [start: number, end: number];

/** Where each node that is not empty stands in the text. */
function spansOf(tree: Tree): Span[] {
  const spans = new Map<string, Span>();
  const visit = (node: Tree, start: number): number => {
    const end = typeof node === 'string' ? start + node.length : node.reduce<number>((at, it) => visit(it, at), start);
    if (end > start) spans.set(`${start} ${end}`, [start, end]);
    return end;
  };
  visit(tree, 0);
  return spans.size > 0 ? [...spans.values()] : [[0, 0]];
}

const index = fc.noBias(fc.nat());
const pick = <T>(items: readonly T[], at: number) => items[at % items.length]!;
const piece = awkward.map(textOf);

const EDITS = ['drop', 'double', 'insert', 'replace', 'splice', 'flip', 'cut'] as const;
const edit = fc.record({ kind: fc.constantFrom(...EDITS), at: index, from: index, piece });

export function inputsOf(grammar: Grammar): fc.Arbitrary<string> {
  const edits = fc.oneof(fc.constant([]), fc.array(edit, { minLength: 1, maxLength: 3 }));
  return fc.tuple(grammar, edits).map(([tree, all]) => {
    const [original, spans] = [textOf(tree), spansOf(tree)];
    return all.reduce((text, { kind, at, from, piece }) => {
      const [start, end] = pick(spans, at);
      const place = at % (text.length + 1);
      const put = (middle: string, first = start, last = end) => text.slice(0, first) + middle + text.slice(last);
      if (kind === 'drop') return put('');
      if (kind === 'double') return put(text.slice(start, end).repeat(2));
      if (kind === 'insert') return put(piece, place, place);
      if (kind === 'replace') return put(piece);
      if (kind === 'splice') return put(original.slice(...pick(spans, from)));
      if (kind === 'flip')
        return put(String.fromCharCode(text.charCodeAt(place) ^ (1 << (from % 8))), place, place + 1);
      return text.slice(0, place);
    }, original);
  });
}

/** `prefix + unit×n + middle + closer×n + suffix`. A "§" in `unit` counts up, which makes keys that differ. */
export interface Pump {
  readonly prefix?: string;
  readonly unit: string;
  readonly middle?: string;
  readonly closer?: string;
  readonly suffix?: string;
  /** In place of the usual length of a huge input. */
  readonly length?: number;
}

export function pumped({ prefix = '', unit, middle = '', closer = '', suffix = '' }: Pump, length: number): string {
  const isCounted = unit.includes('§');
  const times = Math.floor(length / (Buffer.byteLength(unit.replaceAll('§', '123456') + closer) || 1));
  const units = isCounted
    ? Array.from({ length: times }, (_, count) => unit.replaceAll('§', String(count))).join('')
    : unit.repeat(times);
  return prefix + units + middle + closer.repeat(times) + suffix;
}

export function pumpsOf(grammar: Grammar): fc.Arbitrary<Pump> {
  const kind = fc.noBias(fc.constantFrom('repeat', 'count', 'count', 'nest', 'characters', 'characters', 'piece'));
  // A pattern backtracks most when the match fails at the very end.
  const spoiler = fc.option(piece, { freq: 2, nil: '' });
  return fc
    .tuple(fc.noBias(grammar), kind, index, index, piece, spoiler)
    .map(([tree, kind, at, from, piece, spoiler]) => {
      const [text, spans] = [textOf(tree), spansOf(tree)];
      const place = at % (text.length || 1);
      const [start, end] = kind === 'characters' ? [place, place + 1 + (from % 4)] : pick(spans, at);
      const [prefix, unit, suffix] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
      if (kind === 'count') {
        const ends = [...unit.matchAll(/\w\b/g)].map((match) => match.index + 1);
        const mark = from % 2 === 0 ? ends[0] : pick(ends, from >> 1);
        return { prefix, unit: `${unit.slice(0, mark)}§${unit.slice(mark ?? unit.length)}`, suffix };
      }
      const inner = spans.filter(([first, last]) => first > start && last <= end);
      if (kind === 'nest' && inner.length > 0) {
        const [first, last] = pick(inner, from);
        return {
          prefix,
          unit: text.slice(start, first),
          middle: text.slice(first, last),
          closer: text.slice(last, end),
          suffix,
        };
      }
      if (kind === 'piece') return { prefix, unit: piece, middle: spoiler, suffix: unit + suffix };
      return { prefix, unit, middle: spoiler, suffix: spoiler && from % 2 === 0 ? '' : suffix };
    });
}
