export const automationRequests = {};

export interface AutomationPushes {}
