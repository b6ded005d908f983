import { read } from '../support/repository.js';
import { linkTo, markdownOf, packagesCoreFirst, pagesOf, relinked, tablesIn } from './markdown.js';

const INTRODUCTION = `# Error codes

<!-- Generated from the packages' READMEs. CONTRIBUTING.md has the command. -->

An error of Tenon's has a \`code\` that is stable, and a message that is not. A failed start is one \`StartupError\`, and each of its \`problems\` has a code. A test compares this page with the codes in the source.

\`\`\`ts
import { createApp, StartupError } from '@tenon/core';
import { health } from '@tenon/health';

try {
  await createApp({ modules: [health(), health()] }).start();
} catch (error) {
  if (error instanceof StartupError) console.log(error.code, error.problems[0]?.code); // => TENON_STARTUP TENON_MODULE_TWICE
}
\`\`\``;

/** The text of docs/error-codes.md. */
export function errorCodesPage() {
  const sections = packagesCoreFirst.flatMap((name) => {
    const tables = pagesOf(name)
      .flatMap((page) => tablesIn(relinked(read(page), page, 'docs/error-codes.md'), page))
      .filter(({ columns }) => columns[0] === 'Code');
    const blocks = tables.flatMap((table) => [`From ${linkTo(table)}:`, markdownOf(table.columns, table.rows)]);
    return blocks.length > 0 ? [`## ${name}`, ...blocks] : [];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
