import { runCommand } from './generator/command.js';

// With either of them, yaml prints what it reads to standard output, where the contract goes.
delete process.env.LOG_STREAM;
delete process.env.LOG_TOKENS;

void runCommand(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
