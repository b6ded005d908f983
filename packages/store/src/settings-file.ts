import { readFileSync } from 'node:fs';
import { TenonError } from '@tenon/core';
import { encodingOf, propertyLines } from '@tenon/core/support';

const badFile = (message: string, options?: ErrorOptions) => new TenonError('TENON_STORE_BAD_FILE', message, options);

const COMMENT_OR_SECTION = /^([#;!]|\[[^\]]*\]\s*([#;]|$))/;

export interface FileEntry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

/**
 * Reads a `.properties` file, or under any other name an INI file. A misread path would open an empty store, so
 * whatever could be meant in two ways is refused.
 */
export function readSettingsFile(path: string): FileEntry[] {
  const isProperties = /\.properties$/i.test(path);
  const lines = textOf(path)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const entries: FileEntry[] = [];
  for (const [line, text] of isProperties ? propertyLines(lines, COMMENT_OR_SECTION) : iniLines(lines)) {
    const refuse = (reason: string): never => {
      throw badFile(`Line ${line} of ${path} ${reason}`);
    };
    if (/[\0\uFFFD]/.test(text)) refuse('is not UTF-8. Save the file as UTF-8.');
    const [, key, value] =
      (isProperties ? /^([\w.-]+)(?:\s*[=:]|\s|$)(.*)$/s : /^([\w.-]+)\s*[=:](.*)$/s).exec(text) ?? [];
    if (key === undefined || value === undefined) return refuse('is not "key = value". Use a properties or INI file.');
    entries.push({ key, line, value: (isProperties ? propertiesValue : iniValue)(value.trim(), refuse) });
  }
  if (entries.length === 0) throw badFile(`${path} sets no key. Fill it in, or unset the key that names it.`);
  return entries;
}

function iniLines(lines: readonly string[]): [number, string][] {
  return lines.flatMap((text, index) => (text === '' || COMMENT_OR_SECTION.test(text) ? [] : [[index + 1, text]]));
}

function textOf(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw badFile(`${path} ${code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`}.`, { cause });
  }
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function propertiesValue(text: string, refuse: (reason: string) => never): string {
  if (/^["'“‘]|\s[#;]/.test(text)) {
    refuse('has quotes or a comment, which a properties file takes as part of the value. Remove or escape them.');
  }
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escaped: string) => {
    if (escaped.length > 1) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    // No setting holds a tab or a line break, so C:\temp\new is a Windows path, and not what it says.
    if (/[\p{L}\p{N}]/u.test(escaped)) refuse('has a lone backslash. In a path, write / or \\\\.');
    return escaped;
  });
}

function iniValue(text: string, refuse: (reason: string) => never): string {
  const quoted = /^(["'])(.*?)\1\s*([#;].*)?$/s.exec(text);
  if (quoted) return quoted[2] as string;
  if (/^["'“‘]/.test(text)) refuse('has a quote that is curly or not closed.');
  return text.replace(/(^|\s)[#;].*/s, '').trimEnd();
}
