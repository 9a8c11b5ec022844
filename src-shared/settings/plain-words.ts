import type * as z from 'zod';

const KINDS: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'fields in { }',
  record: 'fields in { }',
};
const COUNTED: Record<string, string> = { string: ' characters long', array: ' entries long' };

/** What is wrong with a field, for someone who has written the file by hand. A schema's own message comes first. */
export function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return instead(KINDS[issue.expected] ?? issue.expected, issue.input);
    case 'invalid_value':
      return instead(listed(issue.values), issue.input);
    case 'invalid_union':
      return Array.isArray(issue.options)
        ? `write ${listed(issue.options)}`
        : `${shown(issue.input)} does not fit here`;
    case 'unrecognized_keys':
      return `${shown(issue.keys[0])} is not known here; check its spelling`;
    case 'invalid_key':
      return 'that name is not known here';
    case 'too_small':
      if (issue.origin in COUNTED && issue.minimum === 1) return 'it must not be empty';
      return `it must be ${issue.inclusive === false ? 'over' : 'at least'} ${issue.minimum}${COUNTED[issue.origin] ?? ''}`;
    case 'too_big':
      return `it must be ${issue.inclusive === false ? 'under' : 'at most'} ${issue.maximum}${COUNTED[issue.origin] ?? ''}`;
    case 'custom':
    case 'invalid_element':
    case 'invalid_format':
    case 'not_multiple_of':
      return undefined;
  }
}

function instead(wanted: string, given: unknown): string {
  return given === undefined ? `it is missing; write ${wanted}` : `write ${wanted}, not ${shown(given)}`;
}

function listed(values: readonly unknown[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(values.map(shown));
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'what is in { }';
  return JSON.stringify(typeof value === 'string' ? value.slice(0, 40) : value);
}
