import { messageOf } from '@tenon/core/support';
import { codeOf } from '../errors.js';

/** PgBouncer gives nearly all its errors this one code, so only their text tells them apart. */
const FROM_POOLER = '08P01';
/** Refused credentials, and a database that does not exist. */
const LASTING_FAILURE = /^(28|3D)/;
const LASTING_FAILURE_OF_POOLER =
  /authentication failed|no such (user|database)|not allowed|login rejected|SSL required|empty password|^unsupported /;
/** pg's own end of a login, as when the server asks for a password and there is none. It has no code. */
const LOGIN_FAILURE = /^SASL: /;
/** For a server that translates the severity. */
const SESSION_ENDED = /^(57P|25P03)/;

/** Whether a failed login would fail again, with nothing changed here. */
export function isLastingFailure(error: unknown): boolean {
  if (codeOf(error) === FROM_POOLER) return LASTING_FAILURE_OF_POOLER.test(messageOf(error));
  return LASTING_FAILURE.test(codeOf(error)) || LOGIN_FAILURE.test(messageOf(error));
}

export function refusesStartupOptions(error: unknown): boolean {
  return codeOf(error) === FROM_POOLER && /^unsupported startup parameter/.test(messageOf(error));
}

export function endsSession(error: unknown): boolean {
  return /^(FATAL|PANIC)$/.test(Object(error).severity) || SESSION_ENDED.test(codeOf(error));
}
