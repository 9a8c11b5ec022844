export const chartRequests = {};

export interface ChartPushes {}
