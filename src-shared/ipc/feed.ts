import * as z from 'zod';
import { noArguments, reply } from './define';

export const feedPreferencesSchema = z.object({
  serve: z.boolean(),
  port: z.int().min(1).max(65535),
  /** Whether other computers may connect, with the token. */
  network: z.boolean(),
  publish: z.boolean(),
  broker: z.string().max(500),
  username: z.string().max(200),
  caFile: z.string().max(4096),
});

export type FeedPreferences = z.output<typeof feedPreferencesSchema>;

export interface Outlet {
  state: 'off' | 'starting' | 'on' | 'failed';
  /** Where it is, or what is wrong. */
  text: string;
}

export interface FeedState {
  preferences: FeedPreferences;
  http: Outlet;
  mqtt: Outlet;
  /** The live page's addresses, while it is served. */
  addresses: string[];
  /** Set while the network is served. */
  token: string | null;
  hasPassword: boolean;
}

export const feedRequests = {
  /** `keepsSecrets` is false on a computer with no keyring. */
  'feed.get': { args: noArguments, reply: reply<FeedState & { keepsSecrets: boolean }>() },
  /** Without `password`, the present one stays. */
  'feed.apply': {
    args: z.object({ preferences: feedPreferencesSchema, password: z.string().max(4096).optional() }),
    reply: reply(),
  },
  'feed.new-token': { args: noArguments, reply: reply() },
  'feed.choose-ca': { args: noArguments, reply: reply<string | null>() },
  /** Each takes an index into `addresses`. The link carries the token. */
  'feed.copy-link': { args: z.int().min(0), reply: reply() },
  'feed.open-page': { args: z.int().min(0), reply: reply() },
};

export interface FeedPushes {
  'feed.state': FeedState;
}
