import * as z from 'zod';
import { noArguments, reply } from './define';

export const THEMES = { system: 'Same as the computer', light: 'Light', dark: 'Dark' } as const;
export const themeSchema = z.enum(['system', 'light', 'dark']);
export type Theme = z.output<typeof themeSchema>;

export const preferenceRequests = {
  'preferences.get': { args: noArguments, reply: reply<{ theme: Theme; resumes: boolean }>() },
  'preferences.theme': { args: themeSchema, reply: reply() },
  /** Whether a run goes on by itself after a crash or a power cut. */
  'preferences.resumes': { args: z.boolean(), reply: reply() },
};
