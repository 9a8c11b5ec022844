import { settingsStreams } from '../../src-shared/calculations/plan';
import { streamInterval } from '../../src-shared/run/channels';
import type { LiveStatus } from '../../src-shared/run/live';
import type { RunEvent, StreamInfo } from '../../src-shared/run/model';
import type { Batch } from '../../src-shared/run/readings';
import { widened } from '../../src-shared/run/widen';
import type { Converter, Settings } from '../../src-shared/settings/schema';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import { Acquisition, type AcquisitionOptions } from '../acquisition/acquisition';
import { UnitPool, type Discovery, type DiscoveryOptions } from '../acquisition/unit-pool';
import { createDeriver, type Deriver } from '../calculations/deriver';
import { ScanList } from './file/scan-list';
import type { Readings } from '../driver/reading';
import type { UnitSetup } from '../driver/unit';
import type { SlowUnit } from './granted-interval';
import type { Host } from './host';
import { lookBackMs, unitPlans } from './plan';
import { Readouts } from './readouts';

/** The units, and their live readings with the calculated ones. */
export class Monitor {
  /** With a long recording interval they are faster than the recorded ones. */
  streams: StreamInfo[] = [];
  private pool: { converter: Converter; units: UnitPool } | undefined;
  private acquisition: Acquisition | undefined;
  private deriver: Deriver | undefined;
  private readouts = new Readouts();
  /** The latest raw scans, as far back as the rates and filters look. */
  private recent = new ScanList();
  private recentMs = 0;

  constructor(
    private readonly host: Pick<Host, 'openDriver'>,
    private readonly options: Omit<AcquisitionOptions, 'plans' | 'pool'>,
  ) {}

  get isOn(): boolean {
    return this.acquisition !== undefined;
  }

  get lagMs(): number {
    return this.acquisition?.lagMs ?? 0;
  }

  /** The units that have been found. */
  get devices(): UnitInfo[] {
    return this.acquisition?.streams.flatMap(({ info }) => info ?? []) ?? [];
  }

  /** The slowest unit that is streaming more slowly than planned. */
  get slowUnit(): SlowUnit | undefined {
    const slow = this.acquisition?.streams.filter(({ unit, plan, intervalMs }) => unit && intervalMs > plan.intervalMs);
    const [slowest] = slow?.sort((a, b) => b.intervalMs - a.intervalMs) ?? [];
    return slowest && { serial: slowest.plan.serial, intervalMs: slowest.intervalMs };
  }

  /** The gaps that are going on. */
  get gaps(): RunEvent[] {
    return this.acquisition?.streams.flatMap(({ gap }) => gap ?? []) ?? [];
  }

  get units(): LiveStatus['units'] {
    return this.acquisition?.streams.map((stream) => stream.status) ?? [];
  }

  status(): Omit<LiveStatus, 'recording'> {
    const { timeline } = this.options;
    const now = timeline.now();
    const { units } = this;
    const ageOf = (time: number): number => timeline.steady(now) - timeline.steady(time) - this.lagMs;
    return { now, units, readouts: this.readouts.current(this.streams, units, ageOf) };
  }

  /** Stops monitoring and lists the converter's units. They stay open for the `start` that follows. */
  async discover(converter: Converter, options: DiscoveryOptions): Promise<Discovery> {
    const pool = await this.idlePool(converter);
    await pool.releaseSpares();
    return pool.discover(options);
  }

  /** Calls `onIdle` once the units have stopped. Resolves after the first attempt to connect, before the first scan. */
  async start(settings: Settings, onIdle: () => void): Promise<void> {
    const pool = await this.idlePool(settings.converter);
    this.acquisition = new Acquisition({ ...this.options, plans: unitPlans(settings), pool });
    onIdle();
    await this.acquisition.start();
  }

  /** Lists the units without stopping those that are in use. */
  survey(options: DiscoveryOptions): Promise<Discovery> {
    return this.acquisition!.survey(options);
  }

  /** One reading of each of these inputs of a unit that `discover` found. Null if it is not at hand. */
  async sample(serial: string, setup: UnitSetup): Promise<Readings | null> {
    const unit = this.isOn ? undefined : this.pool?.units.peek(serial);
    await unit?.configure(setup);
    return (await unit?.readSingle()) ?? null;
  }

  /** Goes over to these settings between two scans, at which point it calls `onSwitch`. */
  change(settings: Settings, onSwitch: () => void): Promise<void> {
    return this.acquisition!.change(unitPlans(settings), onSwitch);
  }

  /** Takes new calculations and channels. Returns the latest scans as they would have been with those. */
  goOnWith(settings: Settings): Batch[] {
    const { streams, recent, readouts } = this;
    this.use(settings);
    const raw = widened(recent.batches, withoutRetyped(streams, this.streams), this.streams);
    const batches = [...raw, ...this.derive(raw)];
    this.readouts = readouts.keptFor(streams, this.streams, batches);
    return batches;
  }

  /** The alarms or the stop condition may look further back than before. */
  lookBackFor(settings: Settings): void {
    this.recentMs = lookBackMs(settings);
  }

  /** Starts the calculations and the readouts afresh. */
  use(settings: Settings): void {
    this.recent = new ScanList();
    this.lookBackFor(settings);
    const raw = settingsStreams({ units: settings.units, intervalMs: streamInterval(settings) });
    this.deriver = createDeriver(settings, raw, this.options.timeline.steady);
    this.streams = [...raw, ...this.deriver.streams];
    this.readouts = new Readouts();
  }

  /** The scans that follow from these. */
  derive(raw: readonly Batch[], now: number = this.options.timeline.now() - this.lagMs): Batch[] {
    for (const batch of raw) this.recent.add(batch, this.recentMs);
    return this.deriver!.derive(raw, now);
  }

  show(batches: readonly Batch[]): void {
    const streams = new Map(this.streams.map((stream) => [stream.key, stream]));
    for (const batch of batches) this.readouts.add(streams.get(batch.stream)!, batch);
  }

  resetExtremes(): void {
    this.readouts.resetExtremes();
  }

  /** Goes back to the computer's clock, without disturbing the units. */
  realign(): void {
    const { timeline } = this.options;
    for (const stream of this.acquisition?.streams ?? []) stream.rewind(timeline.leadMs);
    timeline.realign();
  }

  /** Delivers the last readings. The units stay open, since closing one can crash the driver. */
  async stopPolling(): Promise<void> {
    await this.acquisition?.stop();
  }

  /** Closes every unit and driver. */
  async close(): Promise<void> {
    await this.stop();
    await this.pool?.units.close();
  }

  private async stop(): Promise<void> {
    await this.acquisition?.stop();
    const { acquisition } = this;
    this.acquisition = undefined;
    await acquisition?.release();
  }

  private async idlePool(converter: Converter): Promise<UnitPool> {
    await this.stop();
    if (this.pool?.converter !== converter) {
      await this.pool?.units.close();
      this.pool = { converter, units: new UnitPool(() => this.host.openDriver(converter)) };
    }
    return this.pool.units;
  }
}

/** Disowns the column of each input whose type has changed, since its readings were converted as the old type. */
function withoutRetyped(old: readonly StreamInfo[], current: readonly StreamInfo[]): StreamInfo[] {
  const types = new Map(current.flatMap(({ channels }) => channels.map(({ key, type }) => [key, type])));
  return old.map((stream) => ({
    ...stream,
    channels: stream.channels.map((each) => (each.type === types.get(each.key) ? each : { ...each, key: '' })),
  }));
}
