/** What an HTTP server answers for an error. Everything in it is shown to the client. */
export interface HttpProblem {
  /** The HTTP status code, such as 404. */
  readonly status: number;
  /** A sentence for the client about this occurrence. */
  readonly detail?: string;
  /** Headers to add to the response, such as `Retry-After`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Further members of the RFC 9457 document. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** JSON that is sent instead of the document, for a protocol with its own form of errors. */
  readonly replacement?: {
    /** The `Content-Type` of the response. */
    readonly type: string;
    /** Is sent as JSON. */
    readonly body: object;
  };
}

/**
 * The base class of most errors that Tenon throws. Compare `code`, which is stable, and not the message. Where several
 * things fail together, `@tenon/inject` throws an `AggregateError` that has a `code` too.
 */
export class TenonError extends Error {
  override name = 'TenonError';
  readonly code: string;
  /** How a server answers when this error reaches it. Without it, the answer is a plain 500. */
  declare readonly httpProblem?: HttpProblem;

  constructor(
    code: string,
    message: string,
    options?: ErrorOptions & {
      /** The response that a server sends for this error, in place of a plain 500. */
      httpProblem?: HttpProblem;
    },
  ) {
    super(message, options);
    this.code = code;
    if (options?.httpProblem) this.httpProblem = options.httpProblem;
  }
}

/** The message of an error, or the text of anything else that was thrown. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** One reason why something cannot start. */
export interface StartupProblem {
  /** A stable code, such as `TENON_BAD_SETTING`. */
  readonly code: string;
  /** The key, class, method, route or module at fault. */
  readonly where: string;
  /** The cause and the fix. */
  readonly message: string;
  /** The error that was thrown, if there was one. */
  readonly cause?: unknown;
}

/** A start has failed. The message is a numbered list of everything that is wrong, and `problems` has it as data. */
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
