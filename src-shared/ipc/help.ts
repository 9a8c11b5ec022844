import * as z from 'zod';
import { reply } from './define';

export const helpRequests = {
  /** Opens the manual at a page, named without its folder or `.md`. */
  'help.show': { args: z.string().regex(/^[a-z-]{1,40}$/), reply: reply() },
};
