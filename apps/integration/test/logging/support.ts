import { Writable } from 'node:stream';
import winston from 'winston';

export function streamOf() {
  let text = '';
  const stream = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      done();
    },
  });
  return { stream, output: () => text };
}

export const winstonOn = (stream: Writable, options?: winston.LoggerOptions) =>
  winston.createLogger({ level: 'debug', transports: [new winston.transports.Stream({ stream })], ...options });
