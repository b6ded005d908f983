// The public way would connect to whatever host the input names, and run whatever SQL it holds.
import { Statements } from '../../../../../packages/data/src/drivers/sqlite-statements.js';
import { kindOf, partsOf } from '../../../../../packages/data/src/url.js';
import { urlWith } from '../common.js';
import { any, many, name, seq, text, words } from '../grammar.js';
import type { Target } from '../harness.js';

export const TARGETS: Record<string, Target> = {
  URLs: {
    grammar: urlWith(words('postgres jdbc:postgresql mongodb+srv mysql')),
    open: () => (url) => [kindOf(url), partsOf(url)],
  },
  'the ends of SQLite statements': {
    grammar: seq(
      'select ',
      many(any(name, ';', seq("'", text, ";'"), seq('[', name, ']'), seq('/* ', text, ' */'), seq('--', text, '\n'))),
    ),
    kept: ['/* ', '['].map((unit) => ({ prefix: ';', unit })),
    open() {
      const statement = { safeIntegers: () => statement, reader: true, all: () => [] };
      return (sql) => new Statements({ prepare: () => statement } as any).run(sql, [1]);
    },
  },
};
