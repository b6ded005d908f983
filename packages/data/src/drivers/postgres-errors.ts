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

const UNTRUSTED = /^(DEPTH_ZERO_SELF_SIGNED_CERT|SELF_SIGNED_CERT_IN_CHAIN|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER))/;
const OTHER_NAME = 'ERR_TLS_CERT_ALTNAME_INVALID';
const NO_TLS = /^The server does not support SSL/;

/** The server does not log in as the URL demands. */
export class UnmetDemand extends Error {}

/** For a failed login, how to write the URL instead. */
export function adviceOn(error: unknown, hasPlusInPassword: boolean): string | undefined {
  const [code, message] = [codeOf(error), messageOf(error)];
  if (UNTRUSTED.test(code))
    return 'Write sslrootcert=<file> in the URL to trust it, or sslmode=no-verify to accept any.';
  if (code === OTHER_NAME) {
    return 'Use a name that it has, or write sslmode=verify-ca&uselibpqcompat=true in the URL to check only its issuer.';
  }
  if (NO_TLS.test(message)) return 'Write sslmode=disable or sslmode=prefer in the URL to connect without.';
  if (/pg_hba\.conf.*(no encryption|SSL off)|SSL required/.test(message)) {
    return 'If the server requires TLS, write sslmode=verify-full in the URL.';
  }
  return code === '28P01' && hasPlusInPassword ? 'In a parameter, "+" stands for a space. Write it as %2B.' : undefined;
}

/** Whether a failed login would fail again, with nothing changed here. */
export function isLastingFailure(error: unknown): boolean {
  if (error instanceof UnmetDemand || UNTRUSTED.test(codeOf(error)) || codeOf(error) === OTHER_NAME) return true;
  if (codeOf(error) === FROM_POOLER) return LASTING_FAILURE_OF_POOLER.test(messageOf(error));
  return LASTING_FAILURE.test(codeOf(error)) || LOGIN_FAILURE.test(messageOf(error)) || NO_TLS.test(messageOf(error));
}

export function refusesStartupOptions(error: unknown): boolean {
  return codeOf(error) === FROM_POOLER && /^unsupported startup parameter/.test(messageOf(error));
}

export function endsSession(error: unknown): boolean {
  return /^(FATAL|PANIC)$/.test(Object(error).severity) || SESSION_ENDED.test(codeOf(error));
}

/** These fields quote rows and parameters. Code can still read them, and a logger passes them over. */
export function hideValuesOf(error: unknown): void {
  for (const field of ['detail', 'where', 'internalQuery']) {
    if (Object.hasOwn(Object(error), field)) Reflect.defineProperty(Object(error), field, { enumerable: false });
  }
}
