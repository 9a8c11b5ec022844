import type { Feature } from '../desktop';

export const devices: Feature = () => undefined;
