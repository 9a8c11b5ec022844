import type { Feature } from '../desktop';

export const alarms: Feature = () => undefined;
