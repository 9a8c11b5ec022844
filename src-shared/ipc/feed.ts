export const feedRequests = {};

export interface FeedPushes {}
