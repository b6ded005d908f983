import { createInterface } from 'node:readline';
import { parsePackages } from './choice.js';
import { badArgument, CreateError } from './errors.js';
import { OFFERS, RECOMMENDED } from './offers.js';

export function describeOffers(): string {
  const lines = Object.entries(OFFERS).map(([name, { summary }]) => `  ${name.padEnd(17)}${summary}`);
  return `Every service gets rest and config. These can be added:\n\n${lines.join('\n')}`;
}

/** Asks on the terminal, or reads the answers from a pipe. Standard input is left alone until the first question. */
export class Questions {
  #terminal: ReturnType<typeof createInterface> | undefined;
  #lines: AsyncIterator<string> | undefined;

  async folder(): Promise<string> {
    return this.#ask('Folder', 'my-service', 'Name the folder as the first argument.');
  }

  async packages(): Promise<string[]> {
    console.log(`${describeOffers()}\n`);
    for (;;) {
      const answer = await this.#ask('Packages, or "all" or "none"', RECOMMENDED.join(' '), 'Choose with --with.');
      try {
        return parsePackages(answer);
      } catch (error) {
        if (!(error instanceof CreateError)) throw error;
        console.log(error.message);
      }
    }
  }

  close(): void {
    this.#terminal?.close();
  }

  async #ask(question: string, suggestion: string, otherwise: string): Promise<string> {
    this.#terminal ??= createInterface({ input: process.stdin, output: process.stdout });
    // Unlike question(), this keeps the lines that a pipe delivers ahead of time.
    this.#lines ??= this.#terminal[Symbol.asyncIterator]();
    const prompt = `${question} [${suggestion}]: `;
    // A terminal redraws the prompt while the line is edited. prompt() would throw once a pipe has ended.
    this.#terminal.setPrompt(prompt);
    process.stdout.write(prompt);
    const { done, value } = await this.#lines.next();
    if (done) throw badArgument(`The question got no answer. ${otherwise}`);
    return value.trim() || suggestion;
  }
}
