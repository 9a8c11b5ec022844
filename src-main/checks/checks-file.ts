import { Tc08Error } from '../../src-shared/basics/errors';
import type { CheckSet } from '../../src-shared/checks/model';
import { checkSetSchema } from '../../src-shared/checks/schema';
import { plainWords } from '../../src-shared/settings/plain-words';
import { describeIssues } from '../../src-shared/settings/schema';
import { readJsonFile } from '../settings-file';

/** Checks from outside. The error names the field at fault. */
export function parseChecks(value: unknown): CheckSet {
  const result = checkSetSchema.safeParse(value, { error: plainWords });
  if (!result.success) throw new Tc08Error('bad-settings', describeIssues(result.error));
  return result.data;
}

/** Reads a file of checks, or the checks in a settings file. */
export function readChecksFile(path: string): CheckSet {
  return readJsonFile(path, 'checks', (value) => {
    const { units, checks } = (value ?? {}) as { units?: unknown; checks?: unknown };
    if (units && !checks) throw new Error('these are settings that have no checks');
    return parseChecks(units ? checks : value);
  });
}
