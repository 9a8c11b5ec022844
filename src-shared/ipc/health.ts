export const healthRequests = {};

export interface HealthPushes {}
