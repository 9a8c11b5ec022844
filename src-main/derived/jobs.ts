export const derivedJobs = {};
