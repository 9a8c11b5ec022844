import { codeOf, messageOf } from '../../src-shared/basics/errors';
import type { Diagnosis } from '../../src-shared/ipc/setup';
import { plural } from '../../src-shared/basics/numbers';
import type { UsbSurvey } from './usb';

export const UDEV_RULE = 'SUBSYSTEM=="usb", ATTRS{idVendor}=="0ce9", ATTRS{idProduct}=="1000", MODE="0666"';

const INSTALL_RULE = `echo '${UDEV_RULE}' | sudo tee /etc/udev/rules.d/95-tc08.rules && sudo udevadm control --reload-rules`;
const CLOSE_OTHERS = 'Close PicoLog and other programs that use it, in every user account.';

const DRIVER_TITLES: Record<string, string> = {
  'no-driver': 'No driver',
  'wrong-architecture': 'The driver is for another kind of processor',
  'bad-driver': 'The driver does not load',
};
const DRIVER_ENDED = ['driver-crashed', 'driver-hung'];

/** Why a search opened fewer units than expected, as far as the evidence goes. Null when nothing is amiss. */
export function diagnose(opened: number, error: unknown, usb: UsbSurvey): Diagnosis | null {
  const plugged = 'units' in usb ? usb.units : undefined;
  const driverTitle = DRIVER_TITLES[codeOf(error) ?? ''];
  if (driverTitle) {
    const seen = !plugged ? '' : plugged.length > 0 ? 'A TC-08 is plugged in. ' : 'No TC-08 is plugged in. ';
    return { kind: 'driver', title: driverTitle, text: seen + messageOf(error) };
  }

  const unopened = (plugged?.length ?? 0) - opened;
  const subject = opened === 0 && unopened === 1 ? 'A TC-08' : plural(unopened, opened > 0 ? 'more unit' : 'unit');
  const seen = `${subject} ${unopened === 1 ? 'is' : 'are'} plugged in`;
  if (unopened > 0 && plugged!.some((unit) => unit.denied)) {
    return {
      kind: 'no-permission',
      title: 'No permission',
      text: `${seen}, but this account has no permission to use it. Install the udev rule with this command, then plug the unit in again.`,
      command: INSTALL_RULE,
    };
  }
  if (DRIVER_ENDED.includes(codeOf(error) ?? '')) {
    const text = `${messageOf(error)} Try again. If it keeps happening, plug the unit in again and install the newest Pico driver.`;
    return { kind: 'failed', title: 'The driver failed', text };
  }
  if (error) return { kind: 'failed', title: 'A unit could not be opened', text: messageOf(error) };
  if (unopened > 0) {
    return {
      kind: 'in-use',
      title: 'Probably in use by another program',
      text: `${seen} but not free. ${CLOSE_OTHERS} If there is none, unplug the unit and plug it in again.`,
    };
  }
  if (opened > 0) return null;
  return {
    kind: 'no-unit',
    title: 'No unit found',
    text: plugged
      ? 'No TC-08 unit is plugged in. Plug it in, or try another cable or port.'
      : `No TC-08 unit was found, and this computer's USB devices cannot be listed. Plug the unit in. ${CLOSE_OTHERS}`,
  };
}

export function diagnosisText({ text, command }: Diagnosis): string {
  return command ? `${text}\n  ${command}` : text;
}
