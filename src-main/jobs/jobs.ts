import { checkJobs } from '../checks/jobs';
import { editRecording } from '../calculations/edit-recording';
import { exportJobs } from '../export/jobs';
import { importJobs } from '../import/jobs';
import { recoverRecording } from '../recording/recover';
import { verifyRecording } from '../recording/verify';
import { reviewJobs } from '../review/jobs';

/** Work that takes as long as the run is long. Each takes a request and a progress callback that throws on cancel. */
export const JOBS = {
  ...exportJobs,
  ...importJobs,
  ...reviewJobs,
  ...checkJobs,
  edit: editRecording,
  recover: recoverRecording,
  verify: verifyRecording,
};

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface JobStart {
  name: JobName;
  request: unknown;
  /** Set to 1 to cancel. Shared memory, since a busy thread reads no messages. */
  cancelled: Int32Array;
}

export type JobMessage = { progress: number } | { result: unknown } | { failure: { code: string; message: string } };
