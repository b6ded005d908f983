// Runs a sample from the docs to its last line. The sample may leave a server running, on a port of its choice.
import { Server } from 'node:net';
import { pathToFileURL } from 'node:url';

const listen = Server.prototype.listen;
Server.prototype.listen = function (...args) {
  const callback = args.filter((argument) => typeof argument === 'function');
  return listen.call(this, 0, '127.0.0.1', ...callback);
};

await import(pathToFileURL(process.argv[2]).href);
process.stdout.write('', () => process.exit());
