import { runFields } from '../settings/schedule';
import { noArguments, reply } from './define';

export const scheduleRequests = {
  'runs.set': { args: runFields.runs, reply: reply() },
  'runs.start-now': { args: noArguments, reply: reply() },
};
