import { TenonError } from '@tenon/core';
import { badArgument, noAnswer, operationOf } from '../../errors.js';
import { clientClosed } from '../../lifetime.js';
import type { Network } from './connections.js';
import type { Request } from './request.js';

/** Turns an error of undici or of Node into one of ours. */
export function explain(request: Request, { settings, proxies }: Network, cause: unknown): TenonError {
  const { connectTimeout, readTimeout } = settings;
  const proxy = proxies?.(request.origin)?.origin;
  const operation = operationOf(request.endpoint);
  const code: unknown = Object(cause).code;
  const peer = proxy ? `${request.origin}, through the proxy ${proxy},` : request.origin;
  const failure = (ours: string, fault: string, fix: string): TenonError =>
    noAnswer(ours, operation, `${peer} ${fault}`, fix, cause);

  switch (code) {
    case 'UND_ERR_CONNECT_TIMEOUT':
      return failure('TENON_CLIENT_CONNECT_TIMEOUT', `took over ${connectTimeout} ms`, 'or raise connectTimeout');
    case 'UND_ERR_HEADERS_TIMEOUT':
    case 'UND_ERR_BODY_TIMEOUT':
      return failure('TENON_CLIENT_READ_TIMEOUT', `was silent for ${readTimeout} ms`, 'or raise readTimeout');
    case 'UND_ERR_INVALID_ARG':
    case 'UND_ERR_NOT_SUPPORTED':
      return badArgument(`${operation}: the request is not valid HTTP (${Object(cause).message}).`, cause);
    case 'UND_ERR_REQ_CONTENT_LENGTH_MISMATCH': {
      // Unlike with other bad arguments, a part of a stream may have been sent.
      const message = `${operation}: the Content-Length header is not the length of the body. Leave it out.`;
      return new TenonError('TENON_CLIENT_BAD_ARGUMENT', message, { cause });
    }
    case 'UND_ERR_DESTROYED':
      return clientClosed(operation);
    default: {
      const fix = /CERT|SIGNATURE|ISSUER|TLS|SSL/.test(String(code)) ? 'trustStore and keyStore' : 'and its URL';
      return failure('TENON_CLIENT_TRANSPORT', `gave no complete answer (${code ?? 'see cause'})`, fix);
    }
  }
}
