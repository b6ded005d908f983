// What the error of a request without a whole response proves, over either transport.
import type { RequestEnd } from '@tenon/core/support';

const BROKEN: unknown[] = ['UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'];
/** Node's `fetch` wraps undici's error, and this client wraps that. */
const DEEPEST_CAUSE = 3;

interface Cause {
  readonly code?: unknown;
  readonly syscall?: unknown;
  readonly errors?: unknown;
  readonly cause?: unknown;
}

function hasCause(error: unknown, test: (cause: Cause) => boolean, depth = DEEPEST_CAUSE): boolean {
  const { cause }: Cause = Object(error);
  return cause !== undefined && depth > 0 && (test(Object(cause)) || hasCause(cause, test, depth - 1));
}

function isOfConnecting({ code, syscall, errors }: Cause): boolean {
  // Node tries each address of a name, and gives all their errors.
  if (Array.isArray(errors)) return errors.length > 0 && errors.every((error) => isOfConnecting(Object(error)));
  return syscall === 'connect' || syscall === 'getaddrinfo' || code === 'UND_ERR_CONNECT_TIMEOUT';
}

const isOfSocket = ({ code, syscall }: Cause): boolean => BROKEN.includes(code) || syscall === 'write';

/** `isUnsent` is about the hop that failed, which after a redirect is not the first. */
export function outcomeOfError(error: unknown, hasUpload: boolean): Parameters<RequestEnd>[1] {
  switch (Object(error).code) {
    case 'TENON_OAUTH2_UNAVAILABLE':
      return { failed: 'credentials', isUnsent: true };
    case 'TENON_CLIENT_CONNECT_TIMEOUT':
      return { failed: 'connection', isUnsent: true };
    case 'TENON_CLIENT_READ_TIMEOUT':
      return { failed: 'connection' };
    case 'TENON_CLIENT_TRANSPORT':
      if (hasCause(error, isOfConnecting)) return { failed: 'connection', isUnsent: true };
      // An upload also ends in this error if its own source breaks.
      return !hasUpload || hasCause(error, isOfSocket) ? { failed: 'connection' } : {};
    default:
      return {};
  }
}
