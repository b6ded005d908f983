const MAX_TOKENS = 200;
const NAME = /^[^\s&|!()${}@"']+$/;

/**
 * Judges one of Spring's expressions, such as `prod & (eu | !us)`. As there, `&` and `|` do not mix without brackets.
 * @returns `undefined` if it is malformed.
 */
export function matchesProfiles(expression: string, profiles: readonly string[]): boolean | undefined {
  const tokens = expression.split(/([&|!()])/).flatMap((token) => token.trim() || []);
  let isMalformed = tokens.length > MAX_TOKENS;

  function operand(): boolean {
    const token = tokens.shift() ?? '';
    if (token === '!') return !operand();
    if (token !== '(') {
      isMalformed ||= !NAME.test(token);
      return profiles.includes(token);
    }
    const value = sequence();
    isMalformed ||= tokens.shift() !== ')';
    return value;
  }

  function sequence(): boolean {
    const values = [operand()];
    const operator = tokens[0];
    while ((operator === '&' || operator === '|') && tokens[0] === operator) {
      tokens.shift();
      values.push(operand());
    }
    return operator === '&' ? values.every(Boolean) : values.some(Boolean);
  }

  const value = !isMalformed && sequence();
  return isMalformed || tokens.length > 0 ? undefined : value;
}
