import type { RunEvent } from '../../../src-shared/run/model';
import type { AlarmMemory } from '../../alarms/memory';
import { Queue } from '../../queue';
import type { Annotations } from '../../recording/annotate';
import type { Remote } from '../../thread';
import type { FileService } from '../file/file-service';
import type { RunState } from './state';

interface Owing {
  file: { readonly path: string; readonly isClosed: boolean };
  state: RunState;
  events: RunEvent[];
  isStale: boolean;
}

/** Keeps a run's file true after the run has ended: it goes on telling of its messages until they have got through. */
export class Aftermath {
  private owing: Owing[] = [];
  private readonly writes = new Queue();

  constructor(
    private readonly thread: Remote<FileService>,
    private readonly onFault: (error: unknown) => void,
  ) {}

  add(file: Owing['file'], state: RunState): void {
    this.forget(state.id);
    if (state.alarms.undelivered.length > 0) this.owing.push({ file, state, events: [], isStale: false });
  }

  /** The run goes on, and looks after its own file again. */
  forget(runId: string): void {
    this.owing = this.owing.filter(({ state }) => state.id !== runId);
  }

  addEvent(event: RunEvent): void {
    if (event.kind === 'alarm-action') for (const { events } of this.owing) events.push(event);
  }

  /** A file keeps only its own messages: those that it had when its run ended, and that are still undelivered. */
  update({ undelivered }: AlarmMemory): void {
    this.owing = this.owing.filter((owing) => {
      const before = owing.state.alarms.undelivered;
      const left = before.filter(({ action, changes }) =>
        undelivered.some(
          (other) => other.action === action && other.changes.some(({ time }) => time <= changes.at(-1)!.time),
        ),
      );
      owing.state = { ...owing.state, alarms: { ...owing.state.alarms, undelivered: left } };
      owing.isStale ||= left.length < before.length || owing.events.length > 0;
      if (!owing.file.isClosed) return true;
      if (owing.isStale) this.write(owing);
      return left.length > 0;
    });
  }

  /** In turn, so that a change that had to wait for the file never overwrites a later one. */
  annotate(path: string, annotations: Annotations): Promise<void> {
    return this.writes.add(() => this.thread.call('annotate', path, annotations));
  }

  settled(): Promise<void> {
    return this.writes.idle();
  }

  private write(owing: Owing): void {
    const changes = { state: owing.state, events: owing.events.splice(0) };
    owing.isStale = false;
    this.annotate(owing.file.path, changes).catch(this.onFault);
  }
}
