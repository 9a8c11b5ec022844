import type { Feature } from '../desktop';

export const chart: Feature = () => undefined;
