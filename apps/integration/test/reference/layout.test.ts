import { describe, expect, it } from 'vitest';
import { limitTablesOf } from '../limits/page.js';
import { packageNames, read } from '../support/repository.js';
import { codeTablesOf } from './codes-page.js';
import { isReference, pagesOf } from './markdown.js';
import { blocksIn } from './markers.js';

describe.each(packageNames)('@tenon/%s', (name) => {
  const readme = read(`packages/${name}/README.md`);

  it('has a README that is a short guide', () => {
    expect(readme.trimEnd().split('\n').length, 'lines').toBeLessThanOrEqual(140);
    expect(readme.split(/\s+/).filter((word) => /\w/.test(word)).length, 'words').toBeLessThanOrEqual(700);
  });

  it('links from its README to its reference page', () => {
    expect(pagesOf(name)).toContain(`packages/${name}/docs/reference.md`);
    expect(readme).toContain('](docs/reference.md');
  });

  it.each([
    ['Settings', blocksIn(name)],
    ['Limits', limitTablesOf(name)],
    ['Errors', codeTablesOf(name)],
  ])('has its tables of %s only in reference pages, under that heading', (heading, tables) => {
    const pages = [...new Set(tables.map(({ page }) => page))];
    expect(pages.filter((page) => !isReference(page) || !read(page).includes(`\n## ${heading}\n`))).toEqual([]);
  });
});
