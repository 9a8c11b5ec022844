import type { ZoneOffsets } from '../time/time-zone';

export const DEFAULT_NAME_TEMPLATE = 'Run {date} {time}';
const FIELDS = ['date', 'time', 'serial'];

export function nameTemplateProblem(template: string): string | null {
  const unknown = [...template.matchAll(/\{([^}]*)\}/g)].find(([, field]) => !FIELDS.includes(field!));
  if (unknown)
    return `A file name cannot use ${unknown[0]}. It can use ${FIELDS.map((field) => `{${field}}`).join(', ')}.`;
  if (/[<>:"/\\|?*\p{Cc}]/u.test(template)) return 'A file name cannot contain < > : " / \\ | ? or *.';
  return /^[\s.]*$/.test(template) ? 'Give the file a name.' : null;
}

/** A file name without its extension. */
export function runName(
  settings: { converter: string; units: object; runs?: { name?: string } },
  time: number,
  zone: ZoneOffsets,
): string {
  const [date, clock] = zone.local(time).split(' ') as [string, string];
  const serial = (Object.keys(settings.units)[0] ?? '').replace(/[^\w-]/g, '-');
  const fields: Record<string, string> = { date, time: clock.replaceAll(':', '.'), serial };
  const name = (settings.runs?.name ?? DEFAULT_NAME_TEMPLATE)
    .replace(/\{(\w+)\}/g, (_, field: string) => fields[field]!)
    .replace(/^[\s.]+|\s+$/g, '');
  return settings.converter === 'simulated' ? `Simulated ${name.replace(/^Run\b/, 'run')}` : name;
}
