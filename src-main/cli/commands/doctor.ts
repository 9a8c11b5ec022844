import { UsageError } from '../../../src-shared/errors';

export const usage = 'tc08 doctor';

export function run(): void {
  throw new UsageError('tc08 doctor is not available yet.');
}
