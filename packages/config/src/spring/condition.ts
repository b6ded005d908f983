import type { Document } from '../files/document.js';
import { isSpringKey, relaxed } from './keys.js';
import { matchesProfiles } from './profile-expression.js';

/** What decides whether a document counts. */
export interface Circumstances {
  /** With Spring's default profile if no other is active. Absent while they are being chosen. */
  readonly profiles?: readonly string[];
  /** In its relaxed spelling. Asked only by a document that names one. */
  readonly platform?: () => string | undefined;
}

/** `spring.profiles` is how it was written before Spring Boot 2.4. */
const ON_PROFILE = /^spring\.(config\.activate\.onprofile|profiles)(\[\d+\])?$/;
const ON_PLATFORM = 'spring.config.activate.oncloudplatform';
const LOOKS_LIKE_ONE = /^spring\.(config\.activate($|\.)|.*\.onprofiles?($|\[))/;

type Detector = (get: (name: string) => string | undefined) => unknown;

const PLATFORMS: Readonly<Record<string, Detector>> = {
  cloudfoundry: (get) => get('VCAP_APPLICATION') ?? get('VCAP_SERVICES'),
  heroku: (get) => get('DYNO'),
  sap: (get) => get('HC_LANDSCAPE'),
  nomad: (get) => get('NOMAD_ALLOC_ID'),
  kubernetes: (get) => get('KUBERNETES_SERVICE_HOST') && get('KUBERNETES_SERVICE_PORT'),
  azureappservice: (get) => ['SITE_NAME', 'INSTANCE_ID', 'RESOURCE_GROUP', 'SKU'].every((it) => get(`WEBSITE_${it}`)),
  awsecs: (get) => get('AWS_EXECUTION_ENV')?.startsWith('AWS_ECS'),
  none: () => true,
};

export function cloudPlatform(
  stated: string | undefined,
  get: (variable: string) => string | undefined,
): string | undefined {
  return stated ? relaxed(stated.trim()) : Object.keys(PLATFORMS).find((name) => PLATFORMS[name]?.(get));
}

export function isConditionKey(key: string): boolean {
  return isSpringKey(key) && [ON_PROFILE, LOOKS_LIKE_ONE].some((pattern) => pattern.test(relaxed(key)));
}

export interface Verdict {
  readonly isActive: boolean;
  readonly needsProfile: boolean;
  /** Why its condition cannot be judged. The document then does not count. */
  readonly fault?: string;
}

export function judge({ values }: Document, { profiles, platform }: Circumstances): Verdict {
  const matches: boolean[] = [];
  let isOnPlatform = true;
  for (const [key, text] of values) {
    if (!isConditionKey(key)) continue;
    const faulty = (cause: string): Verdict => ({ isActive: false, needsProfile: true, fault: `${key} ${cause}` });
    if (relaxed(key) === ON_PLATFORM) {
      const wanted = relaxed(text.trim());
      if (!Object.hasOwn(PLATFORMS, wanted)) return faulty('names no platform that is known, such as kubernetes');
      isOnPlatform = wanted === platform?.();
    } else if (!ON_PROFILE.test(relaxed(key))) {
      return faulty('is no condition. Write spring.config.activate.on-profile or on-cloud-platform');
    } else if (!values.has(`${key}[0]`)) {
      for (const expression of text.split(',').filter((one) => one.trim())) {
        const isMatch = matchesProfiles(expression, profiles ?? []);
        if (isMatch === undefined) return faulty('is not a profile expression, such as "prod & (eu | !us)"');
        matches.push(isMatch);
      }
    }
  }
  const needsProfile = matches.length > 0;
  return {
    needsProfile,
    isActive: isOnPlatform && (!needsProfile || (profiles !== undefined && matches.includes(true))),
  };
}
