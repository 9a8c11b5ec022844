import { copyFileSync, existsSync } from 'node:fs';
import * as z from 'zod';
import { messageOf } from '../../src-shared/basics/errors';
import { unusedPath } from '../files';
import { JsonSaver } from '../json-saver';
import { readJsonFile } from '../settings-file';

export interface Preference<Value> {
  get(): Value;
  set(value: Value): void;
}

/** What belongs to this computer rather than to a run. Each handler declares its own entries; unknown ones are kept. */
export class Preferences {
  private values: Record<string, unknown> = {};
  private readonly saver: JsonSaver;

  constructor(path: string, warn: (message: string) => void) {
    this.saver = new JsonSaver(path, (error) => warn(`${messageOf(error)} Changed preferences may not last.`));
    if (!existsSync(path)) return;
    try {
      this.values = readJsonFile(path, 'preferences', (value) => z.record(z.string(), z.unknown()).parse(value));
    } catch (error) {
      const copy = unusedPath(`${path}.damaged`);
      warn(`${messageOf(error)} The defaults are in use, and a copy is kept as ${copy}.`);
      copyFileSync(path, copy);
    }
  }

  settled(): Promise<void> {
    return this.saver.settled();
  }

  entry<Value>(key: string, schema: z.ZodType<Value>, fallback: Value): Preference<Value> {
    return {
      get: () => schema.safeParse(this.values[key]).data ?? fallback,
      set: (value) => {
        this.values = { ...this.values, [key]: value };
        this.saver.save(this.values);
      },
    };
  }
}
