import base from '../../vitest.config.ts';

export default {
  ...base,
  test: {
    ...base.test,
    projects: undefined,
    include: [`packages/${process.env.PACKAGE}/test/*.test.ts`],
    // The build holds no mutant, and the others take seconds for each.
    exclude: ['**/*.built.test.ts', '**/*.full.test.ts', '**/model.test.ts'],
    isolate: false,
  },
};
