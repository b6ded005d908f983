import { FaultToleranceDefinitionError } from './errors.js';

/** Makes the error for one mistake of the guard, budget or module at `where`. */
export function refusing(where: string): (message: string) => FaultToleranceDefinitionError {
  return (message) => new FaultToleranceDefinitionError(where, [message]);
}
