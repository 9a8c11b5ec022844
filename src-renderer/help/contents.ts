const GUIDE = {
  'First steps': ['getting-started', 'installing', 'devices', 'simulator'],
  'Measuring well': ['safety', 'thermocouples', 'accuracy', 'noise', 'calculations', 'sensors', 'formulas'],
  Recording: ['runs', 'changing', 'alarms', 'alarm-actions', 'faults'],
  Results: ['checks', 'chart', 'review', 'export', 'report', 'import'],
  'Look up': ['keyboard', 'glossary'],
};

const REFERENCE = [
  'command',
  'settings',
  'live-data',
  'messages',
  'export-formats',
  'import-formats',
  'unattended',
  'driver',
];

/** The pages that the app shows as Help, in the order of its index. The first one opens by default. */
export const CONTENTS = { ...GUIDE, 'For scripts and IT': REFERENCE };

/** Within docs/. */
export function folderOf(page: string): 'guide' | 'reference' {
  return REFERENCE.includes(page) ? 'reference' : 'guide';
}
