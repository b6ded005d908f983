import { tablesOf } from '../reference/markdown.js';

const UNITS: Record<string, number> = { KiB: 2 ** 10, MiB: 2 ** 20, s: 1000, seconds: 1000 };

/** The amount that a cell starts with, in bytes, milliseconds or items. */
export function amountOf(cell = ''): number | undefined {
  const [, digits, unit = ''] = /^`?(\d[\d,]*\d|\d) ?(\w*)/.exec(cell) ?? [];
  return digits === undefined ? undefined : Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1);
}

export const limitTablesOf = (name: string) =>
  tablesOf(name).filter(({ columns }) => columns[0] === 'Limit' && columns[1] === 'Default');

/** The limits that a package's reference pages state. */
export const rowsOf = (name: string) =>
  limitTablesOf(name).flatMap(({ columns, rows }) =>
    rows.map((cells) => ({
      name: cells[0]!,
      amount: amountOf(cells[1]),
      setting: cells[columns.indexOf('Key or option')] ?? '',
    })),
  );

export const limitsOf = (group: string) => Object.fromEntries(rowsOf(group).map(({ name, amount }) => [name, amount]));
