/** Spring finds a key whatever its case, dashes and underscores: `maxIdle`, `max_idle` and `max-idle` are one. */
export const relaxed = (key: string): string => key.replace(/["_-]/g, '').toLowerCase();

export const isSpringKey = (key: string): boolean => /^"?spring"?\./.test(key);

/** Spring trims the elements of a list that is written with commas. */
export const withTrimmedElements = (text: string): string =>
  text
    .split(',')
    .map((element) => element.trim())
    .join(',');
