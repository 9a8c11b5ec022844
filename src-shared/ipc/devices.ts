export const devicesRequests = {};

export interface DevicesPushes {}
