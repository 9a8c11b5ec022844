import type { Tabs } from '../../src-shared/ipc/tabs';

interface TabName {
  run: string;
  /** May be cut short. */
  name: string;
  /** What tells it from its like, and so is always shown whole. */
  detail: string;
}

const MOMENT = /\s*(\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d(?: \(\d+\))?)$/;

/** A tab has its run's title, or else its file's name. Where two would look alike, each gets what differs. */
export function tabNames({ open, titles }: Pick<Tabs, 'open' | 'titles'>): TabName[] {
  const tabs = open.map((run) => {
    const [file = '', folder = ''] = run.split(/[\\/]/).reverse();
    const stem = file.replace(/\.tc08$/i, '');
    const moment = MOMENT.exec(stem)?.[1] ?? '';
    const name = titles[run] || stem.replace(MOMENT, '') || stem;
    return { run, name, details: [titles[run] ? '' : moment, moment, stem === name ? '' : stem, folder] };
  });
  return tabs.map(({ run, name, details }) => {
    const likes = tabs.filter((other) => other.run !== run && other.name === name);
    const telling = details.find((detail, index) => detail && likes.every((other) => other.details[index] !== detail));
    return { run, name, detail: likes.length === 0 ? details[0]! : (telling ?? '') };
  });
}
