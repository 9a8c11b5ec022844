export const REQUEST_CHANNEL = 'tc08:request';
export const PUSH_CHANNEL = 'tc08:push';

/** The run that is being monitored or recorded. */
export const LIVE = 'live';
