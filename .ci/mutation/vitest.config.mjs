import base from '../../vitest.config.ts';

export default {
  ...base,
  test: {
    ...base.test,
    include: [`packages/${process.env.PACKAGE}/test/*.test.ts`],
    // These take seconds for each mutant.
    exclude: ['**/run.test.ts', '**/model.test.ts'],
    typecheck: { enabled: false },
    isolate: false,
  },
};
