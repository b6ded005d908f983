import { syntaxError } from '../errors.js';

const MAX_WORDS_AND_SIGNS = 100_000;
const MAX_LINE_BREAKS = 400_000;
const MAX_QUOTED_CHARACTERS = 3_200_000;

/** Counts first, since the library builds its whole tree at once, and a file's size says little of that tree's. */
export function requireModestYaml(tokens: Iterable<string>): void {
  let [wordsAndSigns, lineBreaks, quotedCharacters] = [0, 0, 0];
  for (const token of tokens) {
    const line = lineBreaks + 1;
    const refuse = (limit: string): never => {
      throw syntaxError(line, `takes the file past ${limit}. Split it.`);
    };
    lineBreaks += occurrences('\n', token);
    // Not spaces, nor the control characters that the lexer adds as marks.
    if (token.trim() > ' ') wordsAndSigns++;
    if (/^["']/.test(token)) {
      quotedCharacters += token.length;
      wordsAndSigns += occurrences('\\', token);
    }
    if (wordsAndSigns > MAX_WORDS_AND_SIGNS) refuse(`${MAX_WORDS_AND_SIGNS} words and signs`);
    if (lineBreaks > MAX_LINE_BREAKS) refuse(`${MAX_LINE_BREAKS} line breaks`);
    if (quotedCharacters > MAX_QUOTED_CHARACTERS) refuse(`${MAX_QUOTED_CHARACTERS} characters in quotes`);
  }
}

function occurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
