import { copyFileSync, existsSync } from 'node:fs';
import * as z from 'zod';
import { messageOf } from '../../src-shared/basics/errors';
import { unusedPath } from '../files';
import { readJsonFile, writeJsonFile } from '../settings-file';

export interface Preference<Value> {
  get(): Value;
  set(value: Value): void;
}

/** What belongs to this computer rather than to a run. Each feature declares its own entries; unknown ones are kept. */
export class Preferences {
  private values: Record<string, unknown> = {};

  constructor(
    private readonly path: string,
    onDamaged: (message: string) => void,
  ) {
    if (!existsSync(path)) return;
    try {
      this.values = readJsonFile(path, 'preferences', (value) => z.record(z.string(), z.unknown()).parse(value));
    } catch (error) {
      const copy = unusedPath(`${path}.damaged`);
      onDamaged(`${messageOf(error)} The defaults are in use, and a copy is kept as ${copy}.`);
      copyFileSync(path, copy);
    }
  }

  entry<Value>(key: string, schema: z.ZodType<Value>, fallback: Value): Preference<Value> {
    return {
      get: () => schema.safeParse(this.values[key]).data ?? fallback,
      set: (value) => {
        this.values = { ...this.values, [key]: value };
        writeJsonFile(this.path, this.values);
      },
    };
  }
}
