import { spawnSync } from 'node:child_process';
import { hasProgram } from './system-packages.mjs';

export const WINDOWS_TOOLS = ['wine', 'x86_64-w64-mingw32-gcc', 'micromamba', 'mosquitto'];

/** What the tests use each program for. Of the names in one entry, any will do. */
const PROGRAMS = {
  ...Object.fromEntries(WINDOWS_TOOLS.map((name) => [name, "the command on Windows' Node"])),
  mosquitto: "MQTT, and the command on Windows' Node",
  promtool: 'the metrics',
  'chromium | chromium-browser | google-chrome': 'the live page',
  pdftotext: 'the PDF report',
  openssl: 'encrypted connections',
  python3: 'the Python examples',
  'dpkg-deb': 'the .deb',
  'systemd-analyze': 'the example service',
};
const PYTHON_MODULES = { pandas: 'the statistics', openpyxl: 'Excel files', h5py: 'HDF5 files' };

/**
 * A line for each tool that is absent, with the checks that are skipped for want of it.
 * @returns {string[]}
 */
export function missingTools() {
  const programs = Object.entries(PROGRAMS).filter(([names]) => !names.split(' | ').some(hasProgram));
  const modules = Object.entries(PYTHON_MODULES).filter(
    ([name]) =>
      spawnSync('/usr/bin/python3', ['-c', `import importlib.util as u; assert u.find_spec('${name}')`]).status !== 0,
  );
  return [...programs, ...modules].map(([name, use]) => `  ${name}, for checks of ${use}`);
}
