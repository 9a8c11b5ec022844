// docs/reference/import-formats.md states these.
export const MEGABYTE = 2 ** 20;

export const MAX_COLUMNS = 4096;
export const MAX_LINE_BYTES = MEGABYTE;
export const MAX_LINES_ABOVE_TABLE = 200;

export const MAX_SHEETS = 200;
export const MAX_SHARED_TEXT_BYTES = 128 * MEGABYTE;

export const MAX_CAPTURE_MEMBERS = 10_000;
export const MAX_SETTINGS_BYTES = 8 * MEGABYTE;
export const MAX_INDEX_BYTES = 48 * MEGABYTE;
export const MAX_SAMPLE_BYTES = 2048 * MEGABYTE;

/** Further gaps still show in the readings; they are only left out of the list of events. */
export const MAX_GAP_EVENTS = 1000;

/** The end of the year 9999. */
export const MAX_TIME = 253_402_300_799_999;
