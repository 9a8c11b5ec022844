import { parentPort, workerData } from 'node:worker_threads';
import { Tc08Error } from '../../src-shared/basics/errors';
import { failureOf } from '../thread';
import { JOBS, type JobMessage, type JobStart } from './jobs';

const REPORT_EVERY_MS = 100;

const { name, request, cancelled } = workerData as JobStart;
const send = (message: JobMessage): void => parentPort!.postMessage(message);
let lastReport = 0;

function onProgress(progress: number): void {
  if (Atomics.load(cancelled, 0)) throw new Tc08Error('cancelled', 'Cancelled.');
  if (performance.now() - lastReport < REPORT_EVERY_MS) return;
  lastReport = performance.now();
  send({ progress });
}

async function work(): Promise<void> {
  try {
    const job: (request: never, onProgress: (fraction: number) => void) => unknown = await JOBS[name]();
    send({ result: await job(request as never, onProgress) });
  } catch (error) {
    send({ failure: failureOf(error) });
  }
}

void work();
