import type { RecordAddon } from './addon';

const options = {} as const;

export const autoExport: RecordAddon<typeof options> = { options, usage: [] };
