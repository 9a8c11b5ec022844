import { noArguments, reply, runId } from './define';

export const fileRequests = {
  'file.open': { args: noArguments, reply: reply() },
  'file.export': { args: runId, reply: reply() },
};
