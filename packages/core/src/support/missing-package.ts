import { messageOf, TenonError } from '../errors.js';

/**
 * Explains why an optional package did not load. `names` are the packages of which one would do. Write `.catch` right
 * on the `import()`, which also lets a bundler pass over a package that is not installed.
 *
 * @example
 * const driver = await import('pg').catch(missingPackage('ACME_NO_DRIVER', 'pg'));
 */
export function missingPackage(code: string, ...names: string[]): (cause: unknown) => never {
  return (cause) => {
    const isAbsent = /MODULE_NOT_FOUND$/.test(Object(cause).code);
    const fault = isAbsent ? 'is not installed' : `did not load (${messageOf(cause).split('\n')[0]})`;
    const fix = names.map((name) => `"npm install ${name}"`).join(' or ');
    // A plain "npm install" would leave a dev dependency where it is.
    const deployed = ` If it is missing only where you deploy, run "npm install --save-prod ${names[0]}" and build again.`;
    throw new TenonError(code, `The package that this needs ${fault}. Run ${fix}.${isAbsent ? deployed : ''}`, {
      cause,
    });
  };
}
