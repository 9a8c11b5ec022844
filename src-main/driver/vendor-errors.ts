export interface DriverErrorText {
  name: string;
  meaning: string;
  remedy: string;
}

const REPLUG = 'Unplug the unit and plug it in again.';
const ESCALATE = 'If that does not help, restart the computer, then install the newest Pico driver.';
const CONTACT_LOST = {
  meaning: 'Contact with the unit was lost.',
  remedy: 'Check its USB cable and plug it in again.',
};

export const UNKNOWN_DRIVER_ERROR: DriverErrorText = {
  name: 'UNKNOWN',
  meaning: 'The driver failed with a code that this program does not know.',
  remedy: `${REPLUG} ${ESCALATE}`,
};

/** By the vendor's error code. */
export const DRIVER_ERRORS: Record<number, DriverErrorText> = {
  [-1]: { name: 'INVALID_HANDLE', meaning: 'The unit is not open.', remedy: 'Connect to it again.' },
  0: { name: 'OK', meaning: 'The driver failed without giving a reason.', remedy: `${REPLUG} ${ESCALATE}` },
  1: {
    name: 'OS_NOT_SUPPORTED',
    meaning: 'The driver does not run on this operating system.',
    remedy: 'Install the Pico driver made for this system.',
  },
  2: { name: 'NO_CHANNELS_SET', meaning: 'No channel is in use.', remedy: 'Set up at least one channel.' },
  3: {
    name: 'INVALID_PARAMETER',
    meaning: 'The driver was given a value that it does not accept.',
    remedy: 'Check the channel settings.',
  },
  4: {
    name: 'VARIANT_NOT_SUPPORTED',
    meaning: 'The driver does not know this model of unit.',
    remedy: 'Install the newest Pico driver.',
  },
  5: {
    name: 'INCORRECT_MODE',
    meaning: 'The unit is in another mode.',
    remedy: 'Stop streaming before a single reading; close the unit to change to or from legacy mode.',
  },
  6: {
    name: 'ENUMERATION_INCOMPLETE',
    meaning: 'Another unit is still being opened.',
    remedy: 'Wait a few seconds and try again.',
  },
  7: { name: 'NOT_RESPONDING', meaning: 'The unit does not answer.', remedy: `Try another cable or port. ${ESCALATE}` },
  8: {
    name: 'FW_FAIL',
    meaning: 'The firmware could not be loaded into the unit.',
    remedy: `Plug it straight into the computer or into a powered hub. ${ESCALATE}`,
  },
  9: {
    name: 'CONFIG_FAIL',
    meaning: "The unit's configuration memory is missing or damaged.",
    remedy: `${REPLUG} If that does not help, it needs repair.`,
  },
  10: { name: 'NOT_FOUND', meaning: 'The unit vanished while it was being opened.', remedy: `${REPLUG} ${ESCALATE}` },
  11: {
    name: 'THREAD_FAIL',
    meaning: 'A thread inside the driver failed.',
    remedy: `Restart this program. ${ESCALATE}`,
  },
  12: {
    name: 'PIPE_INFO_FAIL',
    meaning: "The unit's USB endpoints could not be read.",
    remedy: `${REPLUG} ${ESCALATE}`,
  },
  13: {
    name: 'NOT_CALIBRATED',
    meaning: 'The unit holds no calibration date.',
    remedy: `${REPLUG} If that does not help, it needs calibration.`,
  },
  14: {
    name: 'PICOPP_TOO_OLD',
    meaning: 'The Windows kernel driver picopp.sys is out of date.',
    remedy: 'Install the newest Pico software and restart the computer.',
  },
  // Older drivers use 15 for lost contact, newer ones for overlapping calls. Reopening cures both.
  15: { name: 'COMMUNICATION or PICO_DRIVER_FUNCTION', ...CONTACT_LOST },
  16: { name: 'COMMUNICATION', ...CONTACT_LOST },
};
