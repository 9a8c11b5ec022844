import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { DRIVER_ERRORS } from './vendor-errors';
import { Tc08Error } from '../../src-shared/basics/errors';
import { diagnose, UDEV_RULE } from './diagnose';
import { DriverError } from './driver-error';
import { surveyUsb } from './usb';

const getDevices = vi.hoisted(() => vi.fn());
vi.mock('usb', () => ({ usb: { getDevices } }));

const plugged = (...denied: boolean[]) => ({ units: denied.map((each) => ({ location: '001/004', denied: each })) });
const noDriver = new Tc08Error('no-driver', 'Install it.');

test.each([
  [0, undefined, plugged(), 'no-unit', 'No TC-08 unit is plugged in.'],
  [0, undefined, { unavailable: 'no bus' }, 'no-unit', 'cannot be listed'],
  [0, noDriver, plugged(false), 'driver', 'A TC-08 is plugged in. Install it.'],
  [0, noDriver, plugged(), 'driver', 'No TC-08 is plugged in. Install it.'],
  [0, undefined, plugged(true), 'no-permission', 'udev rule'],
  [0, new DriverError(10), plugged(true), 'no-permission', 'udev rule'],
  [0, undefined, plugged(false), 'in-use', 'A TC-08 is plugged in but not free'],
  [1, undefined, plugged(false, false, false), 'in-use', '2 more units are plugged in'],
  [1, new DriverError(8), plugged(false, false), 'failed', 'FW_FAIL'],
  [0, new Tc08Error('driver-crashed', 'It crashed.'), plugged(false), 'failed', 'It crashed. Try again.'],
])('%i opened with %s and %j is %s', (opened, error, usb, kind, text) => {
  expect(diagnose(opened, error, usb)).toMatchObject({ kind, text: expect.stringContaining(text) });
});

test('nothing is amiss when every unit opened', () => {
  expect(diagnose(2, undefined, plugged(false, false))).toBeNull();
  expect(diagnose(1, undefined, { unavailable: 'no bus' })).toBeNull();
});

test('the survey keeps TC-08s only, and survives a computer with no USB', async () => {
  const device = (vendorId: number, productId: number) => ({ vendorId, productId, bus: '99', address: 7 });
  getDevices.mockResolvedValue([device(0x0ce9, 0x1000), device(0x0ce9, 0x1007), device(0x046d, 0x1000)]);
  expect(await surveyUsb()).toEqual({ units: [{ location: '099/007', denied: false }] });
  getDevices.mockRejectedValue(new Error('no bus'));
  expect(await surveyUsb()).toEqual({ unavailable: 'no bus' });
});

test('the shipped udev rule and the manual say what the program says', () => {
  const manual = readFileSync('docs/reference/driver.md', 'utf8');
  expect(readFileSync('assets/95-tc08.rules', 'utf8')).toContain(UDEV_RULE);
  expect(manual).toContain(UDEV_RULE);
  for (const { meaning, remedy } of Object.values(DRIVER_ERRORS))
    expect(manual.replaceAll(/ +/g, ' ')).toContain(`| ${meaning} | ${remedy} |`);
});
