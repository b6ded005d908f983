/**
 * Whether anything reads the context's `request` and `attempt`, which servers and policies otherwise spare themselves. It is one for
 * the process, like the context, since a guard and a data source may meet without any app.
 */
export const processDemand: { wanted: boolean } = { wanted: false };
