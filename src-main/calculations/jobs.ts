import { recalculate } from './recalculate';

export const derivedJobs = { recalculate };
