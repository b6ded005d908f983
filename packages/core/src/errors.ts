/** What an HTTP server answers for an error. Everything in it is shown to the client. */
export interface HttpProblem {
  readonly status: number;
  readonly detail?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** Further members of the RFC 9457 document. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** JSON that is sent instead of the document, for a protocol with its own form of errors. */
  readonly replacement?: { readonly type: string; readonly body: object };
}

/** The base of every error that Tenon throws. `code` is stable; the message is not. */
export class TenonError extends Error {
  override name = 'TenonError';
  readonly code: string;
  /** How a server answers when this error reaches it. Without it, the answer is a plain 500. */
  declare readonly httpProblem?: HttpProblem;

  constructor(code: string, message: string, options?: ErrorOptions & { httpProblem?: HttpProblem }) {
    super(message, options);
    this.code = code;
    if (options?.httpProblem) this.httpProblem = options.httpProblem;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** One reason why something cannot start. */
export interface StartupProblem {
  readonly code: string;
  /** The key, class, method, route or module at fault. */
  readonly where: string;
  /** The cause and the fix. */
  readonly message: string;
  readonly cause?: unknown;
}

/** Everything that is wrong, in one error. */
export class StartupError extends TenonError {
  override name = 'StartupError';
  readonly problems: readonly StartupProblem[];

  constructor(problems: readonly StartupProblem[], subject?: string) {
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    const list = problems.map(({ where, message }, index) => `\n  ${index + 1}. ${where}: ${message}`).join('');
    const cause = problems.find((problem) => problem.cause !== undefined)?.cause;
    const message = `Cannot start${subject ? ` ${subject}` : ''} (${count}):${list}`;
    super('TENON_STARTUP', message, cause === undefined ? {} : { cause });
    this.problems = problems;
  }
}

/** Collects problems, so that the first does not hide the rest. */
export class Problems {
  // Keyed by text, since several modules may trip over the same fault.
  readonly #found = new Map<string, StartupProblem>();

  add(problem: StartupProblem): void {
    this.#found.set(`${problem.where}\n${problem.message}`, problem);
  }

  /** Adds the problems that a `StartupError` lists, or any other error as one problem at `where`. */
  addError(where: string, error: unknown): void {
    if (error instanceof StartupError) {
      for (const problem of error.problems) this.add(problem);
      return;
    }
    const code = error instanceof TenonError ? error.code : 'TENON_START_FAILED';
    this.add({ code, where, message: messageOf(error), cause: error });
  }

  /** Runs `step`. If it throws, that is noted and the result is `undefined`. */
  attempt<T>(where: string, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      this.addError(where, error);
      return undefined;
    }
  }

  /** @throws {StartupError} if anything was noted. */
  throwIfAny(subject?: string): void {
    if (this.#found.size > 0) throw new StartupError([...this.#found.values()], subject);
  }
}
