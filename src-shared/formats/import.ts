export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['ms', 's', 'min', 'h', 'd'] as const;

/** What a file cannot say for itself. */
export interface ImportOptions {
  /** Makes a channel of each of a table's statistics, not just of its average or last. */
  allStatistics?: boolean;
  dateOrder?: (typeof DATE_ORDERS)[number];
  decimal?: (typeof DECIMAL_MARKS)[number];
  /** The unit of a time column that holds plain numbers. */
  timeUnit?: (typeof TIME_UNITS)[number];
  /** The spacing of rows whose times do not tell it. */
  intervalMs?: number;
  /** The IANA zone of times that have no UTC offset. By default, this computer's. */
  timeZone?: string;
}

export interface ImportQuestion {
  /** The option that settles it. */
  option: 'dateOrder' | 'decimal' | 'timeUnit' | 'intervalMs';
  cause: string;
  /** Empty where the answer is a length of time. */
  choices: { value: string; label: string }[];
}

export interface ImportNote {
  text: string;
  /** Part of the file could not be used, or may be wrong. */
  warning: boolean;
  /** The option that would change what was done. */
  option?: 'allStatistics' | 'timeZone';
}

export interface ImportReport {
  format: string;
  channels: number;
  readings: number;
  /** What was skipped or assumed. */
  notes: ImportNote[];
}

export type ImportOutcome = { report: ImportReport } | { question: ImportQuestion };
