import type { Feature } from '../desktop';

export const feed: Feature = () => undefined;
