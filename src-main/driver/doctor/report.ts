import { release, type } from 'node:os';
import { version } from '../../../package.json';
import { MAX_UNITS, type UnitInfo } from '../../../src-shared/thermocouples/inputs';
import type { Diagnosis } from '../../../src-shared/ipc/setup';
import { plural } from '../../../src-shared/basics/numbers';
import { diagnose, diagnosisText } from '../diagnose';
import type { Driver } from '../driver';
import type { LibraryInfo } from '../routines';
import { surveyUsb, type UsbSurvey } from '../usb';
import { resultOf, runChecks, type CheckOptions, type CheckResult } from './run-checks';

export interface Report {
  program: string;
  system: string;
  usb: UsbSurvey;
  /** Null when it does not load. */
  driver: LibraryInfo | null;
  units: UnitInfo[];
  problem: Diagnosis | null;
  checks: CheckResult[];
}

export interface ExamineOptions extends CheckOptions {
  openDriver(): Promise<Driver>;
  /** How far to go: load the driver, also open the free units, or also run the checks on the first. */
  depth: 'load' | 'open' | 'check';
  /** The units that this program already has open. */
  inUse?: UnitInfo[];
}

function describeUsb(usb: UsbSurvey): string {
  if ('unavailable' in usb) return `cannot be listed (${usb.unavailable})`;
  const places = usb.units.map(({ location, denied }) => `${location}${denied ? ' (no permission)' : ''}`);
  return [`${plural(places.length, 'unit')} plugged in`, ...places].join(', ');
}

function libraryChecks({ path, missing }: LibraryInfo, before: UsbSurvey, after: UsbSurvey): CheckResult[] {
  if (path === null) return [];
  const listed = 'USB lists the unit as 0ce9:1000 before and after it is opened';
  return [
    resultOf('The driver has all 16 current routines', {
      held: missing.every((name) => name.startsWith('legacy_')),
      seen: missing.length > 0 ? `lacks ${missing.join(', ')}` : 'all 23, the legacy ones included',
    }),
    'units' in before && 'units' in after
      ? resultOf(listed, {
          held: before.units.length > 0 && after.units.length === before.units.length,
          seen: `${before.units.length} before, ${after.units.length} after`,
        })
      : { assumption: listed, verdict: 'not run', seen: 'USB cannot be listed' },
  ];
}

/** Looks at the computer, the driver and the units. What fails goes into the report. */
export async function examine({ openDriver, depth, inUse = [], ...checkOptions }: ExamineOptions): Promise<Report> {
  const { electron, node } = process.versions;
  const report: Report = {
    program: `TC-08 Recorder ${version} on ${electron ? `Electron ${electron}` : `Node ${node}`}`,
    system: `${type()} ${release()} ${process.arch}`,
    usb: await surveyUsb(),
    driver: null,
    units: [...inUse],
    problem: null,
    checks: [],
  };
  let driver: Driver | undefined;
  let failure: unknown;
  try {
    driver = await openDriver();
    report.driver = await driver.info();
    while (depth !== 'load' && driver.units.length < MAX_UNITS) {
      const unit = await driver.openUnit();
      if (!unit) break;
      report.units.push(unit.info);
    }
  } catch (error) {
    failure = error;
  }
  try {
    const [first] = driver?.units ?? [];
    if (first && depth === 'check') {
      const library = libraryChecks(report.driver!, report.usb, await surveyUsb());
      report.checks = [...library, ...(await runChecks(driver!, first, checkOptions))];
    }
  } finally {
    await driver?.close();
  }
  const real = report.units.filter((unit) => !unit.simulated);
  if (report.driver?.path !== null) report.problem = diagnose(real.length, failure, report.usb);
  return report;
}

function describeUnit(unit: UnitInfo): string {
  return (
    `${unit.serial}${unit.simulated ? ' (SIMULATED)' : ''}: hardware ${unit.hardwareVersion}, variant ${unit.variant}, ` +
    `calibrated ${unit.calibrationDate}, kernel driver ${unit.kernelDriverVersion}`
  );
}

/** Plain text to paste into a bug report. */
export function formatReport({ program, system, usb, driver, units, problem, checks }: Report): string {
  const facts = [
    ['Program', program],
    ['System', system],
    ['USB', describeUsb(usb)],
    ['Driver', !driver ? 'not loaded' : driver.path ? `${driver.path}, version ${driver.version}` : 'the simulator'],
    ...(driver?.missing.length ? [['Lacks', driver.missing.join(', ')]] : []),
    ...(units.length > 0 ? units.map((unit) => ['Unit', describeUnit(unit)]) : [['Unit', 'none']]),
    ['Problem', problem ? `${problem.title}. ${diagnosisText(problem)}` : 'none found'],
  ].map(([name, text]) => `${name}:`.padEnd(9) + text);
  if (checks.length === 0) return facts.join('\n');

  const count = (verdict: CheckResult['verdict']): number => checks.filter((each) => each.verdict === verdict).length;
  return [
    ...facts,
    '',
    `Assumptions tried on ${units[0]!.serial}: ${count('held')} held, ${count('differs')} differed, ${count('not run')} not run`,
    ...checks.map(({ assumption, verdict, seen }) => `  ${verdict.padEnd(9)}${assumption}\n${' '.repeat(11)}(${seen})`),
  ].join('\n');
}
