import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { boardSignal, BROKEN_LOOP_MA, isBrokenLoop } from '../../src-shared/calculations/board';
import { calibrationCurve } from '../../src-shared/calculations/curves';
import { planProcessing } from '../../src-shared/calculations/plan';
import { COLD_JUNCTION } from '../../src-shared/thermocouples/inputs';
import type { Batch } from '../../src-shared/run/readings';
import type { ChannelInfo, RunEvent, StreamInfo } from '../../src-shared/run/model';
import type { Adjustment } from '../../src-shared/calculations/schema';
import type { Session } from '../session/session';
import { breakDetector, loopDetector, type Detector } from './break-detector';

interface Watch {
  stream: string;
  channel: ChannelInfo;
  kind: 'check-probe' | 'broken-loop';
  detect: Detector;
  hint?: RunEvent;
}

const MESSAGES = {
  'check-probe': (name: string) =>
    `Check probe: ${name} jumped to the unit's own temperature faster than a probe usually can. It may be broken or unplugged.`,
  'broken-loop': (name: string) =>
    `Check loop: the current of ${name} is below ${BROKEN_LOOP_MA} mA, so it has no reading. The loop may be broken or have no supply.`,
};

const ENDED_MESSAGES = {
  'check-probe': (name: string) =>
    `${name} had jumped to the unit's own temperature, as a broken probe does, and has since left it.`,
  'broken-loop': (name: string) => `The current of ${name} was below ${BROKEN_LOOP_MA} mA, and is back.`,
};

/** Watches the live readings for a broken thermocouple or current loop, and says so in events. It changes no reading. */
export class ProbeWatcher extends EventEmitter<{ changed: [] }> {
  private watches: Watch[] = [];

  static attach(session: Session): ProbeWatcher {
    return new ProbeWatcher(session);
  }

  private constructor(private readonly session: Session) {
    super();
    session.on('configured', () => this.configure());
    session.on('cycle', (batches) => batches.forEach((batch) => this.check(batch)));
    session.on('recording-started', () => this.hints.forEach((hint) => session.addEvent(hint)));
    this.configure();
  }

  /** Those that have not ended. */
  get hints(): RunEvent[] {
    return this.watches.flatMap(({ hint }) => hint ?? []);
  }

  private configure(): void {
    const raw = this.session.streams.filter(({ derived }) => !derived);
    const { adjusted } = planProcessing(this.session.settings?.processing, raw);
    const adjustments = new Map(adjusted.flatMap(({ columns }) => columns.map((each) => [each.raw, each.adjustment])));
    const old = this.watches;
    this.watches = raw.flatMap((stream) =>
      stream.channels.flatMap((channel) => {
        const watch = watchOf(stream, channel, adjustments.get(channel));
        // A probe is no less broken after a change of settings, and it will not jump again.
        const same = old.find((each) => each.channel.key === channel.key && each.kind === 'check-probe');
        return watch?.kind === 'check-probe' && same?.hint ? [{ ...same, channel }] : (watch ?? []);
      }),
    );
    const kept = this.hints;
    for (const { hint } of old)
      if (hint && !kept.includes(hint)) this.session.addEvent({ ...hint, end: this.session.timeline.now() });
    this.emit('changed');
  }

  private check({ stream, times, columns }: Batch): void {
    const { channels } = this.session.streams.find(({ key }) => key === stream)!;
    const coldJunction = columns[channels.findIndex(({ input }) => input === COLD_JUNCTION)];
    for (const watch of this.watches.filter((each) => each.stream === stream)) {
      const readings = columns[channels.indexOf(watch.channel)]!;
      times.forEach((time, row) => {
        const suspect = watch.detect(time, readings[row]!, coldJunction![row]!);
        if (suspect !== (watch.hint !== undefined)) this.toggle(watch, time);
      });
    }
  }

  private toggle(watch: Watch, time: number): void {
    const { hint, kind, stream, channel } = watch;
    const message = (hint ? ENDED_MESSAGES : MESSAGES)[kind](channel.name);
    watch.hint = hint ? undefined : { id: randomUUID(), kind, time, end: null, stream, channel: channel.key, message };
    this.session.addEvent(watch.hint ?? { ...hint!, end: time, message });
    this.emit('changed');
  }
}

function watchOf(stream: StreamInfo, channel: ChannelInfo, { calibration, board }: Adjustment = {}): Watch | null {
  const where = { stream: stream.key, channel };
  if (channel.type && channel.type !== 'X')
    return { ...where, kind: 'check-probe', detect: breakDetector(stream.intervalMs) };
  if (board?.range !== '4-20mA') return null;
  const calibrate = calibrationCurve(calibration ?? { kind: 'offset', offset: 0 });
  const detect = loopDetector((millivolts) => isBrokenLoop(board, boardSignal(board, calibrate(millivolts))));
  return { ...where, kind: 'broken-loop', detect };
}
