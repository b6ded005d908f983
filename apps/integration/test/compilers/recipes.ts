import { read } from '../support/repository.js';

export interface Recipe {
  readonly files: Record<string, string>;
  /** What its `npm install` names. */
  readonly packages: string[];
  /** Its other commands. */
  readonly commands: string[];
  readonly text: string;
}

function recipeOf(text: string): Recipe {
  const files = [...text.matchAll(/^```\w+ file=(\S+)\n(.*?)^```$/gms)].map(([, name, code]) => [name, code]);
  const [install = '', ...commands] = /^```sh\n(.*?)\n```$/ms.exec(text)?.[1]?.split('\n') ?? [];
  return { files: Object.fromEntries(files), packages: install.split(' ').slice(3), commands, text };
}

const [, ...sections] = read('docs/compatibility.md').split(/^### /m);

/** The recipes of the compatibility page, by their heading. */
export const recipes: Record<string, Recipe> = Object.fromEntries(
  sections.map((section) => [section.split('\n', 1)[0], recipeOf(section)]),
);
