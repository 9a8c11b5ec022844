import type { RecordAddon } from './addon';

const options = {} as const;

export const alarms: RecordAddon<typeof options> = { options, usage: [] };
