import { missingPackage } from '@tenon/core/support';

export const missingDriver = (...packages: string[]): ((cause: unknown) => never) =>
  missingPackage('TENON_MESSAGING_NO_DRIVER', ...packages);
