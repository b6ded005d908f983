/**
 * The entries of a properties file, each with the number of the line on which it starts. As in `java.util.Properties`,
 * a backslash at the end of a line joins the next to it, except in a comment.
 */
export function* propertyLines(lines: readonly string[], comment: RegExp = /^[#!]/): Generator<[number, string]> {
  let entry = '';
  let start = 0;
  for (const [index, natural] of lines.entries()) {
    const line = natural.replace(/^[ \t\f]+/, '');
    if (entry === '') {
      if (line === '' || comment.test(line)) continue;
      start = index + 1;
    }
    if (continues(line)) {
      entry += line.slice(0, -1);
    } else {
      yield [start, entry + line];
      entry = '';
    }
  }
  // For a lone backslash at the very end, Java makes an entry without key or value. Here it defines nothing.
  if (entry !== '') yield [start, entry];
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}
