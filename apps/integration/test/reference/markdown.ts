import { posix } from 'node:path';
import { filesIn, packageNames, read } from '../support/repository.js';

export interface Table {
  readonly page: string;
  readonly heading: string;
  readonly columns: string[];
  readonly rows: string[][];
}

export const spansOf = (text = '') => [...text.matchAll(/`([^`]+)`/g)].map((match) => match[1]!);

const cellsOf = (line: string) =>
  line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim());

const proseOf = (markdown: string) => markdown.replace(/^```.*?^```$/gms, '');

/** The last heading before a place in the text. */
export const headingAt = (markdown: string, index: number) =>
  proseOf(markdown.slice(0, index))
    .match(/(?<=^#+ ).*/gm)
    ?.at(-1) ?? '';

export function tablesIn(markdown: string, page: string): Table[] {
  const prose = proseOf(markdown);
  return [...prose.matchAll(/^(\|.*\n)+/gm)].map((match) => {
    const [columns, , ...rows] = match[0].trimEnd().split('\n').map(cellsOf);
    const heading = headingAt(prose, match.index);
    return { page, heading, columns: columns!, rows };
  });
}

export const packagesCoreFirst = ['core', ...packageNames.filter((name) => name !== 'core')];

export const packageOf = (page: string) => page.split('/')[1]!;

/** A package's README, and then its guides. */
export const pagesOf = (name: string) => filesIn(`packages/${name}`, /^[^/]+\/[^/]+\/(README|docs\/.*)\.md$/);

export const isReference = (page: string) => /\/docs\/([\w-]+-)?reference\.md$/.test(page);

export const tablesOf = (name: string) => pagesOf(name).flatMap((page) => tablesIn(read(page), page));

/** Text of the page `from`, with links that work from the page `to`. */
export function relinked(markdown: string, from: string, to: string) {
  return markdown.replace(/(?<=\]\()(?!https?:)([^)#]*)(#[^)]*)?/g, (_, path, anchor = '') => {
    const target = path ? posix.join(posix.dirname(from), path) : from;
    return (target === to && anchor ? '' : posix.relative(posix.dirname(to), target)) + anchor;
  });
}

export function linkTo({ page, heading }: Pick<Table, 'page' | 'heading'>) {
  const anchor = heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
  const topic = /([\w-]+)-reference\.md$/.exec(page)?.[1];
  return `[${topic ? `${topic}: ` : ''}${heading}](../${page}#${anchor})`;
}

/** One row for each heading: a link to it, and the names that stand under it. */
export function indexOf(column: string, entries: (Pick<Table, 'page' | 'heading'> & { names: string[] })[]) {
  const byLink = new Map<string, string[]>();
  for (const entry of entries) {
    const link = linkTo(entry);
    byLink.set(link, [...(byLink.get(link) ?? []), ...entry.names]);
  }
  const rows = [...byLink].map(([link, names]) => [link, [...new Set(names)].map((name) => `\`${name}\``).join(', ')]);
  return markdownOf(
    ['Described in', column],
    rows.filter(([, names]) => names),
  );
}

export function markdownOf(columns: readonly string[], rows: readonly string[][]) {
  const lines = [columns, columns.map(() => '---'), ...rows];
  return lines.map((cells) => `|${cells.map((cell) => (cell ? ` ${cell} ` : ' ')).join('|')}|`).join('\n');
}
