import * as z from 'zod';
import { TEMPERATURE_UNITS } from '../thermocouples/temperature-units';

/** The fields of a `Formula`. Its text is checked by `formulaProblem`, once the channels are known. */
export const formulaFields = {
  expression: z.string(),
  temperatureUnit: z.enum(TEMPERATURE_UNITS).optional(),
};

export const formulaSchema = z.strictObject(formulaFields);
