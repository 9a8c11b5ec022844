import { randomUUID } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { RecordingStatus } from '../../src-shared/run/live';
import type { Batch } from '../../src-shared/run/readings';
import type { RunEvent, StreamInfo } from '../../src-shared/run/model';
import type { Settings } from '../../src-shared/settings/schema';
import { createDeriver, type Deriver } from '../calculations/deriver';
import { spaceLeftMs } from '../recording/disk-space';
import { DurableWriter } from '../station/file/durable-writer';
import { RecordingWriter, type NewRecording } from '../recording/writer';
import type { InterruptedRun } from './interrupted';
import { runDetails, unitStreams } from './plan';
import type { Sampler } from './sampler';

const SPACE_CHECK_MS = 5000;

/** One file in the making: it takes the live scans and events, and stores what the sampler keeps. */
export class Recorder {
  private readonly units: StreamInfo[];
  private readonly deriver: Deriver;
  private readonly file: DurableWriter;
  private readonly scans = new Map<string, number>();
  /** After a resume, the gap that each unit's first scan will end. */
  private readonly resumeGaps = new Map<string | undefined, RunEvent>();
  private span: Pick<RecordingStatus, 'first' | 'last'> = { first: null, last: null };
  private earlierScans = 0;
  private space: { leftMs: number | null; checkedAt: number } = { leftMs: null, checkedAt: -Infinity };

  constructor(
    private settings: Settings,
    readonly sampler: Sampler,
    target: { path: string; force?: boolean } | InterruptedRun,
  ) {
    this.units = unitStreams(settings, settings.intervalMs);
    this.deriver = createDeriver(settings, this.units);
    const { path } = target;
    this.file = new DurableWriter(
      path,
      'info' in target ? RecordingWriter.reopen(path) : RecordingWriter.create(path, this.blueprint(), target),
    );
    if ('info' in target) this.takeUp(target);
  }

  get status(): RecordingStatus {
    return {
      path: this.file.path,
      ...this.span,
      scans: this.earlierScans + Math.max(0, ...this.scans.values()),
      endTime: this.sampler.limiter.endTime,
      writeProblem: this.file.problem,
      heldFraction: this.file.heldFraction,
      spaceLeftMs: this.space.leftMs,
    };
  }

  identify(device: UnitInfo): void {
    const stream = this.units.find(({ key }) => key === device.serial)!;
    if (stream.device) return;
    stream.device = device;
    this.file.add({ streams: [stream] });
  }

  addEvent(event: RunEvent): void {
    // A unit that is absent at a resume makes that gap longer, not a second one.
    if (event.kind !== 'gap' || !this.resumeGaps.has(event.stream)) this.file.add({ events: [event] });
  }

  storeSettings(settings: Settings): void {
    this.settings = settings;
    this.file.add({ settings });
  }

  /** Stores one poll's scans. If the file cannot be written they are held, and the status says why. */
  record(live: readonly Batch[], now: number): void {
    const { batches, events } = this.sampler.sample(live);
    for (const { stream, times } of batches) {
      this.scans.set(stream, (this.scans.get(stream) ?? 0) + times.length);
      this.span = { first: this.span.first ?? times[0]!, last: Math.max(this.span.last ?? -Infinity, times.at(-1)!) };
      const gap = this.resumeGaps.get(stream);
      if (gap) events.push({ ...gap, end: times[0]! });
      this.resumeGaps.delete(stream);
    }
    this.file.add({ batches, events });
    try {
      this.file.add({ batches: this.deriver.derive(batches, now) });
    } finally {
      this.file.commit(now);
    }
    if (now - this.space.checkedAt < SPACE_CHECK_MS) return;
    this.space = {
      leftMs: spaceLeftMs(dirname(this.file.path), [...this.units, ...this.deriver.streams]),
      checkedAt: now,
    };
  }

  /** Starts the file that follows this one. Given this one's sampler, it is the same run, and each file names the other. */
  successor(path: string, sampler: Sampler, now: number): Recorder {
    const { problem } = this.file;
    if (problem) throw new Tc08Error('unsaved', `${problem} Clear the fault before starting another file.`);
    sampler.limiter.limit = this.sampler.limiter.limit;
    const next = new Recorder(this.settings, sampler, { path });
    if (sampler !== this.sampler) return next;
    const link = (direction: 'in' | 'from', other: string, data?: RunEvent['data']): RunEvent => ({
      id: randomUUID(),
      kind: `continued-${direction}`,
      time: now,
      message: `The run goes on ${direction} ${basename(other)}.`,
      data: { ...data, file: basename(other) },
    });
    this.file.add({ events: [link('in', path)] });
    next.file.add({ events: [link('from', this.file.path, sampler.limiter.progress), ...sampler.overRange.ongoing] });
    return next;
  }

  moveTo(path: string, now: number): void {
    const before = this.file.path;
    const whole = this.file.moveTo(path, this.blueprint());
    const message = whole
      ? `Moved here from ${before}, which could not be written.`
      : `The earlier readings of this run are in ${basename(before)}, in ${dirname(before)}, which could not be written.`;
    this.file.add({ events: [{ id: randomUUID(), kind: 'moved', time: now, message }] });
    this.space.checkedAt = -Infinity;
  }

  /** Throws if held readings cannot be written. The recording then goes on. */
  finish(): void {
    this.file.add({ batches: this.deriver.flush() });
    this.file.finish();
  }

  private blueprint(): NewRecording {
    return {
      details: runDetails(this.settings),
      streams: [...this.units, ...this.deriver.streams],
      settings: this.settings,
    };
  }

  private takeUp({ info, scans, gaps, ended }: InterruptedRun): void {
    this.span = { first: info.first, last: info.last };
    this.earlierScans = scans;
    for (const gap of gaps) this.resumeGaps.set(gap.stream, gap);
    const absent = this.deriver.streams.filter(({ key }) => !info.streams.some((stream) => stream.key === key));
    this.file.add({ details: { finished: false }, streams: absent, events: [...gaps, ...ended] });
  }
}
