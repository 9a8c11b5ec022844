import type { Feature } from '../desktop';

export const review: Feature = () => undefined;
