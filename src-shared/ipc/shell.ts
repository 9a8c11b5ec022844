import * as z from 'zod';
import { noArguments, reply } from './define';

/** A banner. The main process keeps it, so it outlasts a reload of the window. */
export interface Notice {
  id: string;
  level: 'info' | 'warning' | 'error';
  text: string;
  actions: string[];
  dismissible: boolean;
}

export const shellRequests = {
  'window.drawn-in-software': { args: noArguments, reply: reply<boolean>() },
  'notices.list': { args: noArguments, reply: reply<Notice[]>() },
  'notices.act': { args: z.object({ id: z.string(), action: z.int().min(0) }), reply: reply() },
  'notices.dismiss': { args: z.string(), reply: reply() },
};

export interface ShellPushes {
  notices: Notice[];
  /** A menu item that the window carries out. */
  command: string;
}
