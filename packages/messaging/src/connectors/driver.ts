import { TenonError } from '@tenon/core';
import { missingPackage, type PeerRange, peerMismatch } from '@tenon/core/support';
import type { ConnectorChannel } from './types.js';

const NO_DRIVER = 'TENON_MESSAGING_NO_DRIVER';

export const missingDriver = (...packages: string[]): ((cause: unknown) => never) =>
  missingPackage(NO_DRIVER, ...packages);

export interface DriverVersions extends PeerRange {
  /** Set if an older version is known to lose or misplace messages. */
  readonly refusesOlder?: boolean;
}

/** Warns once for an app of a driver whose version is untested. */
export function checkVersion(channel: ConnectorChannel, name: string, versions: DriverVersions): void {
  channel.shared(`version of ${name}`, () => {
    const mismatch = peerMismatch(name, import.meta.url, versions);
    if (mismatch?.isTooOld && versions.refusesOlder) throw new TenonError(NO_DRIVER, mismatch.message);
    if (mismatch) channel.logger.warn(mismatch.message);
  });
}
