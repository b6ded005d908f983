import { indexOf, packagesCoreFirst, spansOf, tablesOf } from './markdown.js';

const INTRODUCTION = `# Error codes

<!-- Generated from the packages' reference pages. CONTRIBUTING.md has the command. -->

This is an index of Tenon's error codes. Search for a code, and follow the link beside it to its cause.

A \`TenonError\` has a \`code\`, which stays the same between versions, and a message, which may change. When an app fails to start, it throws one \`StartupError\`, and each of its \`problems\` has a code.

\`\`\`ts
import { createApp, StartupError } from '@tenon/core';
import { health } from '@tenon/health';

try {
  await createApp({ modules: [health(), health()] }).start();
} catch (error) {
  if (error instanceof StartupError) console.log(error.code, error.problems[0]?.code); // => TENON_STARTUP TENON_MODULE_TWICE
}
\`\`\``;

/** A package's tables of errors, each with the codes in its first column. */
export const codeTablesOf = (name: string) =>
  tablesOf(name)
    .filter(({ columns }) => columns[0] === 'Code')
    .map((table) => ({ ...table, names: table.rows.flatMap(([codes]) => spansOf(codes)) }))
    .map((table) => ({ ...table, names: table.names.filter((code) => code.startsWith('TENON_')) }))
    .filter(({ names }) => names.length > 0);

/** The text of docs/error-codes.md. */
export function errorCodesPage() {
  const sections = packagesCoreFirst.flatMap((name) => {
    const tables = codeTablesOf(name);
    return tables.length > 0 ? [`## ${name}`, indexOf('Codes', tables)] : [];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
