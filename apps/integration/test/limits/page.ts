import { tablesIn } from '../reference/markdown.js';
import { read } from '../support/repository.js';

const UNITS: Record<string, number> = { KiB: 2 ** 10, MiB: 2 ** 20, s: 1000, seconds: 1000 };

/** The amount that a cell starts with, in bytes, milliseconds or items. */
export function amountOf(cell = ''): number | undefined {
  const [, digits, unit = ''] = /^`?(\d[\d,]*\d|\d) ?(\w*)/.exec(cell) ?? [];
  return digits === undefined ? undefined : Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1);
}

/** The rows of docs/limits.md. */
export const ROWS = tablesIn(read('docs/limits.md'), 'docs/limits.md')
  .filter(({ columns }) => columns[0] === 'Limit')
  .flatMap(({ heading, columns, rows }) =>
    rows.map((cells) => ({
      heading,
      name: cells[0]!,
      amount: amountOf(cells[1]),
      setting: cells[columns.indexOf('Key or option')] ?? '',
    })),
  );

export const limitsOf = (group: string) =>
  Object.fromEntries(
    ROWS.filter(({ heading }) => heading.split(/, | and /).includes(group)).map(({ name, amount }) => [name, amount]),
  );
