import { UsageError } from '../../../src-shared/errors';

export const usage = 'tc08 read';

export function run(): void {
  throw new UsageError('tc08 read is not available yet.');
}
