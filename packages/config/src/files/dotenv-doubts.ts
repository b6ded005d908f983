/** Says where Compose, dotenv and the shell would read a value in different ways, and how it is read here. */
export function* doubtsAbout(written: string, quote: string, isVariable: (name: string) => boolean): Generator<string> {
  if (quote === "'") {
    if (!written.includes('${')) return;
    yield 'A "${" in single quotes is expanded if it can be, though Compose would keep it. Use double quotes, and "\\${" for plain text';
    return;
  }
  if (/(?<!\\)\$\$(?!\{)/.test(written)) {
    yield 'A "$$" stays two dollar signs, though Compose would make one of it. Use single quotes, or "\\$" for one';
  }
  if (/(?<![\\$])\$\(/.test(written))
    yield 'A "$(" runs no command, and stays as it is. If that is meant, use single quotes';
  for (const [, name = ''] of written.matchAll(/(?<![\\$])\$([A-Z][A-Z\d_]+)\b/g)) {
    if (isVariable(name)) continue;
    yield 'A "$NAME" names no variable that is set, and stays as it is. Set the variable, or use single quotes';
    break;
  }
  if (quote === '"' && /\\[\\abftv]/.test(written)) {
    yield 'In double quotes, "\\t" and "\\\\" and their like stay as they are, though Compose would decode them. Use single quotes';
  }
  if (quote === '' && /\s\\$/.test(written)) {
    yield 'A backslash at the end of a line does not continue the value. Put a value of several lines in quotes';
  }
}
