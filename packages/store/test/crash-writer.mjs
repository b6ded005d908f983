// Writes numbered steps until it is killed, and prints the number of each once its store call has resolved.
import { writeSync } from 'node:fs';
import { createStore } from '@tenon/store';

const [directory, backupDirectory] = process.argv.slice(2);
writeSync(1, 'opening\n');
const store = await createStore({
  directory,
  backupDirectory,
  root: () => ({ left: { step: 0 }, right: { step: 0 }, log: [] }),
});
const { left, right, log } = store.root;

function takeStep() {
  const step = ++left.step;
  right.step = step;
  // Several pages, in objects that the next step makes garbage.
  right.load = Array.from({ length: 4 }, () => ({ text: `${step};`.repeat(1500) }));
  log.push(step);
  return store.store(left, right, log).then(() => writeSync(1, `${step}\n`));
}

for (;;) {
  await takeStep();
  await Promise.all([takeStep(), takeStep()]);
  writeSync(1, 'compacting\n');
  await store.compact();
}
