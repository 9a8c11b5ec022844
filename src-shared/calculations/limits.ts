export const MAX_FORMULAS = 200;
export const MAX_POINTS = 200;
export const MAX_FILTER_READINGS = 100;
export const MAX_UNIT_LENGTH = 20;

export const BOARD_RANGES = ['50mV', '500mV', '5V', '4-20mA'] as const;
