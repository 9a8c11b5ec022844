import { compileCondition } from '../../src-shared/alarms/conditions';
import { storedFormula } from '../../src-shared/formula/formula';
import type { Node } from '../../src-shared/formula/parse';
import { referenceKey } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Condition } from '../../src-shared/alarms/schema';
import { conversionFor, convertBack, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';

/** Reads a typed formula. `[Oven] > 250` becomes a high alarm, and so gets its line on the chart. */
export function conditionFrom(typed: string, channels: readonly ChannelInfo[], unit: TemperatureUnit): Condition {
  const formula = storedFormula(typed, channels, unit);
  const { root, inputs } = compileCondition(formula, channels);
  if (root.kind === 'binary' && (root.operator === '>' || root.operator === '<') && root.left.kind === 'channel') {
    const [channel, limit] = [inputs[0]!, constantOf(root.right)];
    if (!Number.isNaN(limit)) {
      return {
        type: root.operator === '>' ? 'high' : 'low',
        channel: referenceKey(channel),
        unit: channel.unit,
        limit: convertBack(limit, conversionFor(channel, unit)),
      };
    }
  }
  return { type: 'formula', ...formula };
}

function constantOf(node: Node): number {
  if (node.kind === 'negate') return -constantOf(node.operand);
  return node.kind === 'number' ? node.value : NaN;
}
