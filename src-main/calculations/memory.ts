import { MAX_FILTER_READINGS } from '../../src-shared/calculations/limits';
import { planProcessing } from '../../src-shared/calculations/plan';
import type { Processing } from '../../src-shared/calculations/schema';
import { childrenOf, type Node } from '../../src-shared/formula/parse';
import type { StreamInfo } from '../../src-shared/run/model';

/** How far back a formula's rates look. */
export function formulaMemoryMs(node: Node): number {
  return (node.kind === 'rate' ? node.windowMs : 0) + Math.max(0, ...childrenOf(node).map(formulaMemoryMs));
}

/** How much of the past these calculations need in order to give what they would have, had they seen all of it. */
export function memoryMs(processing: Processing | undefined, raw: readonly StreamInfo[]): number {
  const { streams, calculated } = planProcessing(processing, raw);
  if (streams.length === 0) return 0;
  const formulas = calculated.flatMap((stream) => stream.formulas);
  const ratesMs = formulas.reduce((sum, { compiled }) => sum + formulaMemoryMs(compiled.root), 0);
  return ratesMs + (MAX_FILTER_READINGS + 2) * Math.max(...raw.map(({ intervalMs }) => intervalMs));
}
