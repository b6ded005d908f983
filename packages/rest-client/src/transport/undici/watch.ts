import { Readable } from 'node:stream';
import type { Body } from '../../request/body.js';
import type { Outcome, Report, Standing } from '../../standing.js';
import type { Limit } from '../transport.js';

/** What is left of a deadline may be too little for any service. */
const LEAST_SILENCE_MS = 20;
/** A timer counts whole milliseconds, and so may abort just before its deadline. */
const TIMER_GRAIN_MS = 2;

const SILENT = ['UND_ERR_HEADERS_TIMEOUT', 'UND_ERR_BODY_TIMEOUT'];
const BROKEN = ['UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'];
const LOST = ['ECONNRESET', 'ECONNABORTED', 'EPIPE', 'ETIMEDOUT', 'EHOSTUNREACH', 'ENETUNREACH'];

/** Tells an address's standing what came of one request, unless the caller brought that about. */
export class Watch {
  readonly #standing: Standing;
  readonly #limit: Limit;
  readonly #upload: Body | undefined;
  readonly #sentAt = performance.now();
  #report: Report;

  constructor(standing: Standing, limit: Limit, upload: Body | undefined) {
    this.#standing = standing;
    this.#limit = limit;
    this.#upload = upload;
    this.#report = standing.begin();
  }

  /** Follows the body of an answer. A stream may never end, so its opening counts as an answer. */
  follow(body: Readable, isStream: boolean): void {
    if (isStream) {
      this.#report('answered');
      this.#report = this.#standing.begin();
    } else {
      body.once('end', () => this.#report('answered'));
    }
    body.once('error', (cause) => this.fail(cause, 'cut'));
  }

  /** `broken` is the outcome if the connection broke. */
  fail(cause: unknown, broken: Outcome): void {
    if (this.#limit.signal?.aborted) {
      if (this.#ranOutOfOwnTime()) this.#report('silent');
    } else if (SILENT.includes(Object(cause).code)) {
      this.#report('silent');
    } else if (isOfConnection(cause)) {
      this.#report(broken);
    }
  }

  #ranOutOfOwnTime(): boolean {
    const { deadline, remote } = this.#limit;
    if (deadline === undefined || remote || deadline - this.#sentAt < LEAST_SILENCE_MS) return false;
    const upload = this.#upload;
    const awaitsUpload = upload instanceof Readable && upload.readableFlowing && !upload.readableEnded;
    return !awaitsUpload && performance.now() >= deadline - TIMER_GRAIN_MS;
  }
}

/** The code ECONNRESET alone does not tell, since an upload has it too when its own sender leaves. */
function isOfConnection(cause: unknown): boolean {
  const { code, name, syscall } = Object(cause);
  if (BROKEN.includes(code) || name === 'HTTPParserError') return true;
  return (syscall === 'read' || syscall === 'write') && LOST.includes(code);
}
