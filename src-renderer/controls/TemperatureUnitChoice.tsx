import type { ReactNode } from 'react';
import {
  FROM_CELSIUS,
  TEMPERATURE_UNITS,
  type TemperatureUnit,
} from '../../src-shared/thermocouples/temperature-units';
import { Choices } from './Choices';

export function TemperatureUnitChoice(props: {
  hint?: string;
  value: TemperatureUnit;
  onChange(unit: TemperatureUnit): void;
}): ReactNode {
  return (
    <Choices
      label="Temperature unit"
      options={TEMPERATURE_UNITS.map((unit) => [unit, FROM_CELSIUS[unit].unit] as const)}
      {...props}
    />
  );
}
