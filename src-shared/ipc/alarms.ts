export const alarmsRequests = {};

export interface AlarmsPushes {}
