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

export function tablesIn(markdown: string, page: string): Table[] {
  const prose = markdown.replace(/^```.*?^```$/gms, '');
  return [...prose.matchAll(/^(\|.*\n)+/gm)].map((match) => {
    const [columns, , ...rows] = match[0].trimEnd().split('\n').map(cellsOf);
    const heading = prose
      .slice(0, match.index)
      .match(/(?<=^#+ ).*/gm)!
      .at(-1)!;
    return { page, heading, columns: columns!, rows };
  });
}

export const packagesCoreFirst = ['core', ...packageNames.filter((name) => name !== 'core')];

/** The tables of a package's README and guides, with links that work from `docs`. */
export function tablesOfPackage(name: string): Table[] {
  return filesIn(`packages/${name}`, /^[^/]+\/[^/]+\/(README|docs\/.*)\.md$/).flatMap((page) => {
    const rebase = (target: string) => {
      if (target.startsWith('#')) return `../${page}${target}`;
      return posix.relative('docs', posix.join(posix.dirname(page), target));
    };
    return tablesIn(read(page).replace(/(?<=\]\()(?!https?:)[^)]+/g, rebase), page);
  });
}

export function linkTo({ page, heading }: Pick<Table, 'page' | 'heading'>) {
  const anchor = heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
  return `[${heading}](../${page}#${anchor})`;
}

export function markdownOf(columns: readonly string[], rows: readonly string[][]) {
  const lines = [columns, columns.map(() => '---'), ...rows];
  return lines.map((cells) => `|${cells.map((cell) => (cell ? ` ${cell} ` : ' ')).join('|')}|`).join('\n');
}
