import type { Feature } from '../desktop';

export const derived: Feature = () => undefined;
