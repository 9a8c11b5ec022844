import { noArguments, reply } from './define';

export const openRequests = {
  'file.open': { args: noArguments, reply: reply() },
};

export interface OpenPushes {}
