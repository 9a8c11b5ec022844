/** The pages of docs/ that the app shows as Help, in the order of its index. The first one opens by default. */
export const CONTENTS = {
  'First steps': ['getting-started', 'installing', 'devices', 'simulator', 'keyboard'],
  'Measuring well': ['safety', 'thermocouples', 'accuracy', 'noise'],
  Recording: ['runs', 'changing', 'calculations', 'alarms', 'alarm-actions', 'live-data', 'unattended', 'faults'],
  Results: ['checks', 'chart', 'review', 'export', 'automatic-export', 'import'],
  Reference: ['command', 'settings', 'glossary'],
};
