import type { Feature } from '../desktop';

export const help: Feature = () => undefined;
