import type { Source } from './document.js';
import type { Translator } from './schemas.js';

/** One operation, and the means to translate it. */
export interface Scope {
  readonly source: Source;
  readonly translator: Translator;
  /** Such as `GET /pets`. */
  readonly where: string;
}

/** Members of an endpoint, as code. */
export type Members = [member: string, code: string | undefined][];
