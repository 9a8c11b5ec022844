import type { RunEvent, RunInfo } from '../run';
import { noArguments, reply, runId } from './define';

/** The recordings that are open for viewing, and the tab in front. */
export interface Tabs {
  open: string[];
  active: string;
}

export interface RunDescription {
  info: RunInfo;
  events: RunEvent[];
}

export const runRequests = {
  'tabs.get': { args: noArguments, reply: reply<Tabs>() },
  'tabs.activate': { args: runId, reply: reply() },
  'tabs.close': { args: runId, reply: reply() },
  'run.describe': { args: runId, reply: reply<RunDescription>() },
  'run.reveal': { args: runId, reply: reply() },
};

export interface RunPushes {
  tabs: Tabs;
  /** This run's details, channels or events are no longer as described. */
  'run.changed': string;
}
