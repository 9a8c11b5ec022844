import { UsageError } from '../../../src-shared/errors';

export const usage = 'tc08 import';

export function run(): void {
  throw new UsageError('tc08 import is not available yet.');
}
