import type { CheckKind } from '../../src-shared/checks/model';

/** A gap in a sentence: one field of the check. */
export interface Blank {
  field: string;
  /** Its name for a screen reader and in a message. */
  label: string;
  holds: 'amount' | 'count' | 'length' | 'channel' | [value: string, text: string][];
  optional?: boolean;
}

const required = (field: string, label: string, holds: Blank['holds'] = 'amount'): Blank => ({ field, label, holds });
const optional = (...args: Parameters<typeof required>): Blank => ({ ...required(...args), optional: true });

/** Each kind as a question, and as lines that follow the names of its channels. */
export const SENTENCES: Record<CheckKind, { question: string; lines: (string | Blank)[][] }> = {
  limit: {
    question: 'Did it stay within a limit?',
    lines: [
      ['must stay at or below', optional('max', 'Upper limit'), 'and at or above', optional('min', 'Lower limit')],
      [
        'as a rise over',
        optional('ambient', 'Ambient channel', 'channel'),
        'corrected to an ambient of',
        optional('ratedAmbient', 'Rated ambient'),
      ],
    ],
  },
  steady: {
    question: 'Has it settled?',
    lines: [
      ['must change by at most', required('change', 'Change'), 'in the last', required('window', 'Window', 'length')],
    ],
  },
  hold: {
    question: 'Were they all in a band for long enough?',
    lines: [
      ['must all stay between', required('low', 'Lower limit'), 'and', required('high', 'Upper limit')],
      ['for at least', required('atLeast', 'Least time', 'length'), 'without a break'],
    ],
  },
  uniformity: {
    question: 'Did the probes agree?',
    lines: [
      [
        'must agree within',
        required('spread', 'Spread'),
        required('of', 'Compared', [
          ['scans', 'in each scan'],
          ['means', 'on average'],
        ]),
      ],
      ['while all are at or above', optional('above', 'Level')],
    ],
  },
  'time-above': {
    question: 'How long was it that hot?',
    lines: [
      ['must be above', required('level', 'Level')],
      [
        'for at least',
        optional('atLeast', 'Least time', 'length'),
        'and at most',
        optional('atMost', 'Most time', 'length'),
      ],
    ],
  },
  slope: {
    question: 'Did it heat or cool too fast?',
    lines: [
      [
        'must rise by at most',
        optional('rising', 'Fastest rise'),
        'and fall by at most',
        optional('falling', 'Fastest fall'),
      ],
      [
        required('per', 'Rate', [
          ['min', 'per minute'],
          ['s', 'per second'],
          ['h', 'per hour'],
        ]),
        'measured over any',
        required('window', 'Window', 'length'),
      ],
    ],
  },
  excursions: {
    question: 'How often and how long was it out of range?',
    lines: [
      ['must stay between', optional('low', 'Lower limit'), 'and', optional('high', 'Upper limit')],
      ['but may leave at most', optional('count', 'Number of excursions', 'count'), 'times'],
      [
        'for at most',
        optional('longest', 'Longest excursion', 'length'),
        'at a time, and',
        optional('total', 'Total time outside', 'length'),
        'in all',
      ],
    ],
  },
  mkt: {
    question: 'Was it cool enough overall?',
    lines: [['must have a mean kinetic temperature of at most', required('max', 'Upper limit')]],
  },
  lethality: {
    question: 'Did it reach its F0, A0 or PU?',
    lines: [
      [
        'must get the equivalent of',
        required('atLeast', 'Least time', 'length'),
        'at',
        required('reference', 'Reference temperature'),
      ],
      ['with a z of', required('z', 'z'), 'counting readings from', optional('above', 'Lowest reading that counts')],
    ],
  },
};

export function blanksOf(kind: CheckKind): Blank[] {
  return SENTENCES[kind].lines.flat().filter((part) => typeof part !== 'string');
}
