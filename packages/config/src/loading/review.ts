import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { elementsOf } from '../children.js';
import type { FileView } from '../files/file-view.js';
import type { Entry, Resolver } from '../resolver.js';
import { IMPORT } from '../spring/imports.js';
import { isSpringKey } from '../spring/keys.js';
import { FOREIGN_MAIN } from './profiles.js';
import type { Warnings } from './warnings.js';

/** One expression may follow thousands of references, and one list may have as many elements. */
const MAX_TRIED = 500;

/** Values that another tool would have worked on, and that are taken as they stand. */
const FOREIGN_VALUES: readonly (readonly [RegExp, string])[] = [
  [
    /(?<![\w@])@[A-Za-z][\w.-]*@(?![\w@])/,
    "A value has a placeholder of Maven's, @name@, which nothing fills in. Write the value, or ${name}",
  ],
  [
    /^(\{cipher\}|ENC\(.*\)$)/s,
    'A value is encrypted for Spring Cloud or Jasypt, and is not decrypted. Use a secret handler',
  ],
  [/#\{[^{}]+\}/, "A value has an expression in Spring's language, #{...}, which is not evaluated. Write its result"],
];
/** Not `${RETRIES:-1}` or a log pattern's `${LEVEL:-%5p}`, which mean just what they say. */
const SHELL_FORM = /\$\{(?:[\w.]+:(?:-[^\d%]|\?)|[A-Z][A-Z\d_]*:-\d\d)/;
/** In `.env` the shell's forms work, but not after a key with dots. */
const SHELL_FORM_OF_KEY = /\$\{\w+\.[\w.]+:(?:-\D|\?)/;
const FOREIGN_LOCATIONS = ['spring.config.location', 'spring.config.additional-location', 'quarkus.config.locations'];
const LIST_THEM = 'List the files in smallrye.config.locations';

type Warn = (message: string, key?: string) => void;

/** Warns of what a file's author may have meant otherwise than it is read. Only values that win count. */
export function review(resolver: Resolver, warnings: Warnings): void {
  for (const key of [...FOREIGN_LOCATIONS, IMPORT]) {
    const entry = resolver.entryOf(key) ?? resolver.entryOf(`${key}[0]`);
    const isFollowed = key === IMPORT && entry?.layer.file?.().isSpring;
    if (entry?.raw && !isFollowed) warnings.add(entry.layer.source.name, `A key has no effect here. ${LIST_THEM}`, key);
  }
  for (const { layer, prefixes } of resolver.index.layers) {
    const view = layer.file?.();
    if (!view) continue;
    const warn: Warn = (message, key) => warnings.add(layer.source.name, message, key);
    /** Without the prefix of an active profile, or nothing under another. */
    const inForce = (listed: string): string[] => {
      const key = listed.slice(prefixes.find((prefix) => listed.startsWith(prefix))?.length);
      return key.startsWith('%') ? [] : [key];
    };
    reviewProfiles(view, resolver.profiles, warn);

    let tries = MAX_TRIED;
    for (const key of [...view.keys()].filter((listed) => /[@${(]|B$/.test(view.get(listed) ?? '')).flatMap(inForce)) {
      const entry = resolver.entryOf(key);
      if (entry?.layer !== layer) continue;
      for (const message of doubtsAbout(key, entry, view)) warn(message, key);
      if (entry.shell && tries-- > 0) tryExpression(resolver, key, entry, warn);
    }
    for (const [listed, length] of view.isSpring ? [] : [...view.sequences].slice(0, MAX_TRIED)) {
      for (const key of inForce(listed).filter((one) => hasTail(resolver, one, length, view))) {
        warn(
          'A sequence keeps the later elements of a longer one beneath it. To replace it whole, write it as a,b',
          key,
        );
      }
    }
  }
}

function reviewProfiles(view: FileView, profiles: readonly string[], warn: Warn): void {
  for (const { line, fault } of view.faults.slice(0, MAX_TRIED))
    warn(`The document at line ${line} is skipped, since ${fault}`);
  for (const [key, value] of view.ignored) {
    if (!FOREIGN_MAIN.includes(key) || profiles.includes(value.trim())) continue;
    warn("A profile's own file or document cannot choose profiles. Use spring.profiles.group", key);
  }
  const has = (pattern: RegExp): boolean => [...view.keys()].some((key) => pattern.test(key));
  if (profiles.length === 0 && has(/^%prod\./) && has(/^(%[^.]*\.)?"?quarkus\./)) {
    warn(
      'The keys under %prod do not apply, since no profile is active. Quarkus would assume prod: set mp.config.profile',
    );
  }
}

function* doubtsAbout(key: string, { raw, shell }: Entry, { isSpring }: FileView): Generator<string> {
  for (const [pattern, message] of FOREIGN_VALUES) if (pattern.test(raw)) yield message;
  if ((shell ? SHELL_FORM_OF_KEY : SHELL_FORM).test(raw)) {
    yield 'The "-" or "?" after the colon of an expression is part of its fallback. For a default, write ${name:value}';
  }
  if (isSpring && !isSpringKey(key) && /^\d+ ?[KMG]B$/.test(raw)) {
    yield 'KB, MB and GB are powers of 1000 here, and of 1024 in Spring. Write KiB, MiB or GiB';
  }
}

/** Compose would stop or warn at once, while here an optional lookup would never tell. */
function tryExpression(resolver: Resolver, key: string, entry: Entry, warn: Warn): void {
  const { error, unresolved } = resolver.evaluate(key, entry);
  if (error) warn(`A value cannot be expanded. ${error.reason}`, key);
  if (unresolved !== undefined)
    warn(`A value counts as missing, since "${unresolved}" is not set. Set it, or add a default`, key);
}

/** Whether a file's sequence wins, and yet is followed by elements from beneath. */
function hasTail(resolver: Resolver, key: string, length: number, view: FileView): boolean {
  const entriesOf = (index: number): Entry[] =>
    [...resolver.index.startingWith(`${key}[${index}]`).keys()].flatMap((one) => resolver.entryOf(one) ?? []);
  const [last, next] = [entriesOf(length - 1), entriesOf(length)];
  const own = Math.min(...last.flatMap(({ layer, rank }) => (layer.file?.() === view ? rank : [])));
  return next.some(({ rank, raw }) => raw !== '' && rank > own) && elementsOf(resolver, key, true).length > length;
}

/** Spring's and Quarkus's own file is easily taken for one that is read by itself. */
export async function reviewFolder(cwd: string, resolver: Resolver, warnings: Warnings): Promise<void> {
  const names = ['properties', 'yaml', 'yml'].flatMap((ending) => [
    `application.${ending}`,
    `config/application.${ending}`,
  ]);
  const unread = names
    .map((name) => join(cwd, name))
    .filter((file) => resolver.layers.every(({ source }) => source.name !== file));
  const stats = await Promise.all(unread.map((file) => stat(file).catch(() => undefined)));
  for (const file of unread.filter((_, index) => stats[index])) warnings.add(file, `A file is not read. ${LIST_THEM}`);
}
