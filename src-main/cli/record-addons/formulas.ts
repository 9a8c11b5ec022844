import type { RecordAddon } from './addon';

const options = {} as const;

export const formulas: RecordAddon<typeof options> = { options, usage: [] };
