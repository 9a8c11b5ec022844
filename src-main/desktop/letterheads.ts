import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { PAPERS, type Letterhead } from '../../src-shared/formats/export';
import { readLogo } from '../export/report/logo';
import { isThere, saveFile } from '../files';
import type { Preference, Preferences } from './preferences';

const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH', 'CL', 'CO', 'VE'];

const schema = z.object({ company: z.string().optional(), paper: z.enum(PAPERS).optional() });

/** This computer's letterhead. It keeps a copy of the logo, so that an automatic report does not depend on the original. */
export class Letterheads {
  private readonly stored: Preference<z.output<typeof schema>>;
  private readonly logoPath = join(app.getPath('userData'), 'report-logo');

  constructor(preferences: Preferences) {
    this.stored = preferences.entry('letterhead', schema, {});
  }

  async get(): Promise<Letterhead> {
    const { company, paper = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4' } =
      this.stored.get();
    return { company, paper, logo: (await isThere(this.logoPath)) ? await readLogo(this.logoPath) : undefined };
  }

  async set({ company, paper, logo }: Letterhead): Promise<void> {
    this.stored.set({ company, paper });
    if (logo) await saveFile(this.logoPath, Buffer.from(logo.slice(logo.indexOf(',') + 1), 'base64'));
    else await rm(this.logoPath, { force: true });
  }
}
