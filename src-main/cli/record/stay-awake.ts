import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { messageOf } from '../../../src-shared/basics/errors';
import { ON_BATTERY } from '../../../src-shared/run/power';
import { tell } from '../output';

const ES_CONTINUOUS = 0x8000_0000;
const ES_SYSTEM_REQUIRED = 1;
const POWER_STATUS_BYTES = 12;
const BATTERY_CHECK_MS = 30_000;

const INHIBITORS: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
  darwin: ['caffeinate', '-i'],
  linux: ['systemd-inhibit', '--what=sleep', '--who=tc08', '--why=Recording temperatures'],
};

/** Holds off sleep until this process ends, however it ends, where the system offers a way. */
export async function stayAwake(): Promise<void> {
  if (process.platform === 'win32')
    return askWindows().catch((error: unknown) => tell(`Warning: sleep cannot be held off (${messageOf(error)}).`));
  const [program, ...args] = INHIBITORS[process.platform] ?? [];
  if (!program) return;
  // They hold for as long as their command runs, and `cat` ends with our end of its pipe.
  const child = spawn(program, [...args, 'cat'], { stdio: ['pipe', 'ignore', 'ignore'] });
  // A system without the program has no idle sleep either.
  child.on('error', () => undefined).unref();
  (child.stdin as Socket | null)?.unref();
}

async function askWindows(): Promise<void> {
  const kernel = (await import('koffi')).default.load('kernel32.dll');
  const setState = kernel.func('uint32_t __stdcall SetThreadExecutionState(uint32_t)');
  const readPower = kernel.func('int __stdcall GetSystemPowerStatus(void *)');
  if (setState(ES_CONTINUOUS + ES_SYSTEM_REQUIRED) === 0) throw new Error('Windows refused');
  const status = Buffer.alloc(POWER_STATUS_BYTES);
  let wasOnBattery = false;
  const check = (): void => {
    const isOnBattery = readPower(status) !== 0 && status[0] === 0;
    if (isOnBattery && !wasOnBattery) tell(`Warning: ${ON_BATTERY}`);
    wasOnBattery = isOnBattery;
  };
  check();
  setInterval(check, BATTERY_CHECK_MS).unref();
}
