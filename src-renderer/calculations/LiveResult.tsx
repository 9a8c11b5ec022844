import { useEffect, useState, type ReactNode } from 'react';
import { createEvaluator } from '../../src-shared/formula/evaluate';
import type { CompiledFormula } from '../../src-shared/formula/formula';
import { MISSING } from '../../src-shared/run/readings';
import { conversionFor, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import { useLive } from '../stores/live';

interface LiveResultProps {
  /** Read once, since a rate builds up over time. */
  formula: CompiledFormula;
  temperatureUnit: TemperatureUnit;
}

export function LiveResult(props: LiveResultProps): ReactNode {
  const [formula] = useState(props.formula);
  const [{ value, lacking }, setOutcome] = useState<{ value: number; lacking?: string }>({ value: MISSING });
  useEffect(() => {
    const evaluate = createEvaluator(formula, useLive.getState().streams[0]?.intervalMs ?? 0);
    let evaluated = NaN;
    const update = (): void => {
      const readouts = formula.inputs.map(({ key }) => useLive.getState().status.readouts[key]);
      const values = readouts.map((readout) => readout?.value ?? MISSING);
      const absent = formula.inputs[values.findIndex(Number.isNaN)];
      const time = readouts[0]?.time ?? 0;
      if (absent) setOutcome({ value: MISSING, lacking: absent.name });
      else if (time !== evaluated) setOutcome({ value: evaluate(time, values) });
      evaluated = time;
    };
    update();
    return useLive.subscribe(update);
  }, [formula]);

  if (lacking) return <span className="muted">No result now: {lacking} has no reading.</span>;
  if (Number.isNaN(value)) return <NoResult />;
  const channel = { key: '', name: '', color: '', ...formula.result };
  const shown = `${formatValue(value, channel, props.temperatureUnit)} ${conversionFor(channel, props.temperatureUnit).unit}`;
  return (
    <span>
      Now: <strong className="numeric">{formula.result.kind === 'condition' ? String(value !== 0) : shown}</strong>
    </span>
  );
}

export function NoResult(): ReactNode {
  return (
    <span className="muted">
      No result. A reading is missing, a rate is still filling its window, or the calculation is impossible.
    </span>
  );
}
