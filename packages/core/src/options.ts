/**
 * In plain JavaScript nothing else notices a misspelt option, and a limit or guard would silently be missing.
 * @throws what `errorOf` makes of a message that names the unknown options and the known ones.
 */
export function requireKnownOptions(
  options: unknown,
  known: readonly string[],
  errorOf: (message: string) => Error,
): void {
  const choice = known.length > 0 ? `The options are: ${known.join(', ')}.` : 'There are none.';
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw errorOf(`Options are given as an object. ${choice}`);
  }
  const unknown = Object.keys(options).filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  const names = unknown.map((name) => JSON.stringify(name)).join(', ');
  throw errorOf(`${names} ${unknown.length === 1 ? 'is not an option' : 'are not options'}. ${choice}`);
}

/** In an object literal, an unknown member is a misspelt hook. An instance of a class may have members of its own. */
export function requireKnownHooks(hooks: unknown, known: readonly string[], errorOf: (message: string) => Error): void {
  const isInstance = typeof hooks === 'object' && hooks !== null && !Array.isArray(hooks) && !isLiteral(hooks);
  if (!isInstance) requireKnownOptions(hooks, known, errorOf);
}

const isLiteral = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype;

/** Judged by the depth of its prototypes, since an object from another realm has another `Object.prototype`. */
export function isPlainObject(value: unknown): value is object {
  return Object.getPrototypeOf(Object.getPrototypeOf(value ?? '') ?? Object.prototype) === null;
}
