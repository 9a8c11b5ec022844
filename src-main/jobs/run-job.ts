import { Worker } from 'node:worker_threads';
import { Tc08Error } from '../../src-shared/basics/errors';
import { bundlePath } from '../bundle-path';
import { errorOf } from '../thread';
import type { JobMessage, JobName, JobRequest, JobResult, JobStart } from './jobs';

export interface JobOptions {
  onProgress?: (fraction: number) => void;
  /** The job then cleans up and fails with the code `cancelled`. */
  signal?: AbortSignal;
}

/** Runs a job on a thread of its own, so that acquisition never waits for it. */
export function runJob<Name extends JobName>(
  name: Name,
  request: JobRequest<Name>,
  { onProgress, signal }: JobOptions = {},
): Promise<JobResult<Name>> {
  const start: JobStart = { name, request, cancelled: new Int32Array(new SharedArrayBuffer(4)) };
  const cancel = (): void => void Atomics.store(start.cancelled, 0, 1);
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  return new Promise<JobResult<Name>>((resolve, reject) => {
    new Worker(bundlePath('job-worker.js'), { workerData: start })
      .on('message', (message: JobMessage) => {
        if ('progress' in message) return onProgress?.(message.progress);
        if ('result' in message) return resolve(message.result as JobResult<Name>);
        reject(errorOf(message.failure));
      })
      .on('error', reject)
      .on('exit', () => reject(new Tc08Error('unexpected', `The ${name} ended without a result.`)));
  }).finally(() => signal?.removeEventListener('abort', cancel));
}
