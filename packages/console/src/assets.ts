import { readFile } from 'node:fs/promises';
import { type Reply, refusal } from './http/reply.js';

export const ASSET_TYPES: Readonly<Record<string, string>> = {
  'main.js': 'text/javascript; charset=utf-8',
  'main.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
};

export async function readAsset(name: string, type: string): Promise<Reply> {
  try {
    // This file must stay at the top of src: the path then holds from there and from dist alike.
    return { type, body: await readFile(new URL(`../dist/ui/${name}`, import.meta.url)) };
  } catch {
    const detail = `@tenon/console cannot read dist/ui/${name}. Build the package, and keep it out of your bundle.`;
    throw refusal('TENON_CONSOLE_NO_UI', 500, detail);
  }
}

/** Its links are relative, so that it works below any mount prefix. `folder` leads from the page's URL to the files. */
export async function readPage(folder: string): Promise<Reply> {
  const { type, body } = await readAsset('index.html', 'text/html; charset=utf-8');
  return { type, body: body.toString().replaceAll('"console/', `"${folder}`) };
}
