import { runCommand } from './generator/command.js';

void runCommand(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
