export const derivedRequests = {};

export interface DerivedPushes {}
