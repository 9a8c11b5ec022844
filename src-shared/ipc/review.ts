export const reviewRequests = {};

export interface ReviewPushes {}
