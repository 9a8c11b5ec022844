import type { RecordAddon } from './addon';

const options = {} as const;

export const feed: RecordAddon<typeof options> = { options, usage: [] };
