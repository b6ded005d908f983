import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { compile, compilerOptions } from 'test-support/typescript';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { expectPromisedOutput } from '../support/promised-output.js';
import { filesIn, read, root } from '../support/repository.js';

const scratch = scratchFolder();

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

function blocksOf(markdown: string) {
  return [...markdown.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms)].map((match) => ({
    language: match[1]!,
    file: match[2],
    code: match[3]!,
    line: markdown.slice(0, match.index).split('\n').length,
  }));
}

/** A sample for NestJS is compiled as Nest's users compile theirs. */
const optionsFor = (code: string) =>
  code.includes("from '@nestjs/") ? { experimentalDecorators: true, emitDecoratorMetadata: true } : undefined;

const proseOf = (markdown: string) => markdown.replace(/```.*?```/gs, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const headings = proseOf(read(page)).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function leadsSomewhere(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(root, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

describe.each(filesIn('.', /\.md$/))('%s', (page) => {
  const markdown = read(page);
  const folder = join(scratch, page);
  const blocks = blocksOf(markdown);
  const samples = blocks.filter(({ language, file }) => !file && /^(ts|js|typescript|javascript)$/.test(language));

  it('links only to files and headings that exist', () => {
    const links = [...proseOf(markdown).matchAll(/\]\((?!https?:)([^) ]+)/g)].map((match) => match[1]!);
    expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });

  const typed = samples.filter(({ language }) => language.startsWith('t'));
  if (typed.length > 0) {
    it('has samples that compile', () => {
      const plain = typed.filter(({ code }) => !optionsFor(code));
      for (const group of [plain, typed.filter((sample) => !plain.includes(sample))]) {
        const files = group.map(({ line, code }) => write(join(folder, `line-${line}.ts`), code));
        if (group[0]) expect(compile(files, { noEmit: true, ...optionsFor(group[0].code) })).toBe('');
      }
    });
  }

  for (const { line, code } of samples) {
    it(`runs the sample at line ${line}`, async () => {
      for (const block of blocks) if (block.file) write(join(folder, block.file), block.code);
      const options = { ...compilerOptions, ...optionsFor(code) };
      const { outputText } = ts.transpileModule(code, { compilerOptions: options, fileName: 'sample.mts' });
      const program = write(join(folder, `line-${line}.mjs`), outputText);

      const result = await runNode([join(import.meta.dirname, 'run-sample.mjs'), program], { cwd: folder });

      expect(result.code, result.stderr).toBe(0);
      expectPromisedOutput(code, result.stdout);
    });
  }
});
