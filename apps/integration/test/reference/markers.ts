// A package's reference page shows declared tables between `<!-- settings: NAME OTHER -->` and `<!-- end -->`.
// - `attributes:` in place of `settings:` is for a connector's attributes.
// - `<!-- keys by hand -->` begins a table that is not generated, for keys that are read before or outside any table.
import type { SettingsTable } from '@tenon/core/support';
import { read } from '../support/repository.js';
import { DECLARED } from './declared.js';
import { headingAt, markdownOf, packageOf, pagesOf, relinked, spansOf, tablesIn } from './markdown.js';

/** Its links start from the package's folder. */
export interface Row {
  readonly option: string;
  readonly key: string;
  readonly byDefault: string;
  readonly meaning: string;
}

export interface Block {
  readonly page: string;
  readonly heading: string;
  readonly isAttributes: boolean;
  /** What its marker names. */
  readonly names: string[];
  readonly rows: Row[];
}

const BLOCK = /^(<!-- (?:(settings|attributes): ([^>]*)|keys by hand) -->)\n(.*?)^<!-- end -->$/gms;

const code = (text: unknown) => (text === undefined || text === '' ? '' : `\`${text}\``);

function rowOf(table: SettingsTable, name: string): Row {
  const row = table.rows[name]!;
  return {
    option: table.options.includes(name) ? code(name) : '',
    key: table.keysOf(name).map(code).join(', or else '),
    byDefault: row.shownDefault ?? code(row.default),
    meaning: row.about.replaceAll('|', '\\|'),
  };
}

/** A name that the package does not declare has no rows, and a test reports it. */
function rowsNamed(page: string, name: string): Row[] {
  const table = DECLARED.get(packageOf(page))?.get(name);
  return table ? Object.keys(table.rows).map((one) => rowOf(table, one)) : [];
}

function rowsByHand(page: string, markdown: string): Row[] {
  return tablesIn(relinked(markdown, page, `packages/${packageOf(page)}/README.md`), page).flatMap(
    ({ columns, rows }) =>
      rows.map((cells) => {
        const cell = (column: string) => cells[columns.indexOf(column)] ?? '';
        return { option: '', key: cell('Key'), byDefault: cell('Default'), meaning: cell('Meaning') };
      }),
  );
}

export function blocksOf(page: string): Block[] {
  const markdown = read(page);
  return [...markdown.matchAll(BLOCK)].map(({ 2: kind, 3: named, 4: content, index }) => {
    const names = named?.split(' ') ?? [];
    const rows = kind ? names.flatMap((name) => rowsNamed(page, name)) : rowsByHand(page, content!);
    return { page, heading: headingAt(markdown, index), isAttributes: kind === 'attributes', names, rows };
  });
}

/** The block as a table, without the columns that would be empty. */
function tableOf({ page, isAttributes, rows }: Block) {
  const lines = rows.map(({ option, key, byDefault, meaning }) => [option, key, byDefault, meaning]);
  const used = (cells: string[]) => cells.filter((_, index) => lines.some((line) => line[index]));
  const table = markdownOf(used(['Option', isAttributes ? 'Attribute' : 'Key', 'Default', 'Meaning']), lines.map(used));
  return relinked(table, `packages/${packageOf(page)}/README.md`, page);
}

export const blocksIn = (name: string) => pagesOf(name).flatMap(blocksOf);

export const keysOf = ({ rows }: Block) => rows.flatMap(({ key }) => spansOf(key));

/** The text of a page, with its generated tables written anew. */
export function filledIn(page: string) {
  const blocks = blocksOf(page);
  return read(page).replace(BLOCK, (whole, marker, kind) => {
    const block = blocks.shift()!;
    return kind ? `${marker}\n\n${tableOf(block)}\n\n<!-- end -->` : whole;
  });
}
