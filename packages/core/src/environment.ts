/** Hides environment variables while `work` runs, from a library that would take them for its own. */
export function withoutVariables<T>(names: readonly string[], work: () => T): T {
  const hidden = names.filter((name) => name in process.env).map((name) => [name, process.env[name]] as const);
  for (const [name] of hidden) delete process.env[name];
  try {
    return work();
  } finally {
    for (const [name, value] of hidden) process.env[name] = value;
  }
}
