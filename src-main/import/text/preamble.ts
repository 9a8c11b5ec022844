// What the settings above a table say about its times.
import { SECOND } from '../../../src-shared/time/duration';
import { filled } from './cell-kinds';
import { roughNumber } from './numbers';
import { parseStamp, type Stamp } from './stamps';
import type { Table } from './table';

/** The values of the last setting with such a name, whether it is written `name,value` or `name: value`. */
function setting({ preamble }: Table, name: RegExp): string[] {
  const settings = preamble.map((row) => {
    const [first = '', ...rest] = filled(row);
    const [, key = first, value = ''] = /^(.*?)\s*[:=]\s*(.*)$/.exec(first) ?? [];
    return [key.replace(/^[#%\s]+/, ''), ...filled([value, ...rest])];
  });
  return settings.findLast(([key]) => name.test(key!))?.slice(1) ?? [];
}

export function zoneAbove(table: Table): string {
  return table.zoneText ?? setting(table, /^(time[ _]?zone|zeitzone|utc[ _]offset)$/i).join(' ');
}

/** When the run began. A date alone does not count: it may be the day of the export. */
export function startAbove(table: Table): Stamp | undefined {
  const starts = setting(
    table,
    /^((log(ging)?|test|recording)[ _])?(start(ed)?|trigger|acquisition)[ _]?(time|date|date.{0,5}time|at)?$/i,
  );
  const [date] = setting(table, /^(start[ _]?)?date$/i);
  const [time] = setting(table, /^(start[ _]?)?time$/i);
  const texts = [starts.slice(0, 2).join(' '), starts[0] ?? '', `${date} ${time}`].filter((text) => text.includes(':'));
  return texts.map(parseStamp).find((stamp) => stamp?.date) ?? undefined;
}

/** LabVIEW names what its first column measures, and in seconds the step between rows. */
export function secondsAbove(table: Table): { stepMs: number } | undefined {
  if (setting(table, /^X_Dimension$/)[0] !== 'Time') return undefined;
  return { stepMs: roughNumber(setting(table, /^Delta_X$/)[0] ?? '') * SECOND };
}
