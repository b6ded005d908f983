import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type App, createApp } from '@tenon/core';
import { variableOf } from '@tenon/core/support';
import { reasonOf } from '../errors.js';
import type { Migrations } from '../migrations.js';
import { data } from '../module.js';
import { CONNECTION, MIGRATING } from '../options.js';
import { refuseCommand, warningLogger } from './output.js';

const EXPORTS = ['createService', 'app', 'migrations', 'default'];

const isApp = (value: unknown): value is App => ['start', 'stop', 'all'].every((name) => name in Object(value));

/** The app that a file exports, not yet started, or one that is made for the migrations that it exports. */
export async function loadApp(file: string, wanted: string | undefined): Promise<App> {
  const exported = await importFile(file);
  const names = wanted === undefined ? EXPORTS : [wanted];
  const name = names.find((each) => exported[each] !== undefined);
  if (name === undefined) {
    refuseCommand(`${file} exports nothing named ${names.join(' or ')}. Name the app or the migrations with --export.`);
  }
  const value = exported[name];
  const made: unknown = typeof value === 'function' ? await value() : value;
  if (isApp(made)) {
    if (made.state === 'new') return made;
    refuseCommand(`${file} starts its app. Export it from a file that only makes it, and start it in another.`);
  }
  if (typeof made !== 'object' || made === null) {
    refuseCommand(`The export "${name}" of ${file} is neither an app nor migrations, nor a function that gives one.`);
  }
  // Any object of functions would pass for migrations, and be run.
  if (name !== 'migrations' && wanted === undefined) {
    refuseCommand(
      `The export "${name}" of ${file} is no app of Tenon's. If it holds migrations, add --export ${name}.`,
    );
  }
  const defaults = keysInEnvironment();
  if (!defaults['datasource.url']) refuseCommand(`${file} exports no app to take the URL from. Set DATASOURCE_URL.`);
  return createApp({ defaults, logger: warningLogger(), modules: [data({ migrations: made as Migrations })] });
}

/** The keys of the default data source, under the names that config() would look for. */
function keysInEnvironment(): Record<string, string | undefined> {
  const keys = [
    ...CONNECTION.options.flatMap((name) => CONNECTION.keysOf(name)),
    ...MIGRATING.options.flatMap((name) => MIGRATING.keysOf(name)),
  ];
  return Object.fromEntries(keys.map((key) => [key, process.env[variableOf(key)] || undefined]));
}

async function importFile(file: string): Promise<Record<string, unknown>> {
  const path = resolve(file);
  if (!existsSync(path)) refuseCommand(`There is no file ${file}.`);
  const isTypeScript = /\.[cm]?tsx?$/.test(path);
  const tsx = isTypeScript ? tsxFor(path) : undefined;
  // Node's own stripping of types knows no decorators, and does not find a.ts under "./a.js".
  if (tsx) await import(pathToFileURL(tsx).href);
  const loaded = await import(pathToFileURL(path).href).catch((cause) => {
    if (tsx || !isTypeScript) throw cause;
    const fix = 'To run TypeScript, run "npm install --save-dev tsx", or name the compiled file.';
    return refuseCommand(`${file} did not load: ${reasonOf(cause)}. ${fix}`, { cause });
  });
  // What was compiled to CommonJS arrives as the default.
  return loaded.default?.__esModule ? loaded.default : loaded;
}

function tsxFor(path: string): string | undefined {
  try {
    return createRequire(path).resolve('tsx');
  } catch {
    return undefined;
  }
}
