import { planProcessing, settingsStreams } from '../../src-shared/calculations/plan';
import type { Settings } from '../../src-shared/settings/schema';
import { streamInterval } from '../session/plan';
import type { Scene } from './detectors/detector';

/** The live channels that these settings give. */
export function sceneOf(settings: Settings): Scene {
  const raw = settingsStreams({ units: settings.units, intervalMs: streamInterval(settings) });
  const { streams, calculated } = planProcessing(settings.processing, raw);
  const formulas = calculated.flatMap((stream) => stream.formulas);
  return { streams: [...raw, ...streams], formulas, unit: settings.temperatureUnit };
}
