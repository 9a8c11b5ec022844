import { settingsChannels } from '../calculations/plan';
import type { Formula } from '../formula/formula';
import { FROM_CELSIUS } from '../thermocouples/temperature-units';
import { conditionText } from './run-condition';
import type { Settings } from './schema';

/** A warning for each condition that is in °C only for want of a unit, in settings that show another. */
export function unitDoubts(settings: Settings): string[] {
  const { temperatureUnit, runs, alarms = [] } = settings;
  if (temperatureUnit === 'C') return [];
  const conditions: [string, Formula | false | undefined][] = [
    ['The start condition', runs?.start?.condition],
    ['The stop condition', runs?.stop?.condition],
    ...alarms.map(({ id, name, when }): [string, Formula | false] => [
      `The alarm “${name ?? id}”`,
      when.type === 'formula' && when,
    ]),
  ];
  return conditions.flatMap(([what, condition]) => {
    const text = condition && !condition.temperatureUnit && conditionText(condition, settingsChannels(settings));
    if (!text || !text.endsWith('°C)')) return [];
    const { unit } = FROM_CELSIUS[temperatureUnit];
    return `${what} is ${text}, although readings are shown in ${unit}. For ${unit}, add "temperatureUnit": "${temperatureUnit}" beside its "expression".`;
  });
}
