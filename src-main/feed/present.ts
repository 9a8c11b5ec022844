import { basename } from 'node:path';
import type { FeedAlarm, FeedLatest, FeedStatus } from '../../src-shared/formats/feed';
import { shownChannels, type ChannelInfo } from '../../src-shared/run/model';
import { conversionFor, type Conversion } from '../../src-shared/thermocouples/temperature-units';
import type { Session } from '../session/session';
import { alarmMessage, isoTime, shownValue } from './messages';

/** A session as it is now, in the feed's terms. Make it before the session is configured, so that it sees every alarm. */
export class Present {
  private readonly alarms = new Map<string, FeedAlarm>();

  constructor(readonly session: Session) {
    session.on('event', (event) => {
      if (event.kind !== 'alarm') return;
      const change = alarmMessage(event, this.simulated);
      if (change.state === 'cleared') this.alarms.delete(change.alarm);
      // Acknowledging an alarm that has already cleared does not bring it back.
      else if (change.state === 'active' || this.alarms.has(change.alarm)) this.alarms.set(change.alarm, change);
    });
  }

  get simulated(): boolean {
    return this.session.settings?.converter === 'simulated';
  }

  latest(): FeedLatest {
    const { readouts } = this.session.status();
    const times = Object.values(readouts).flatMap(({ time }) => time ?? []);
    return {
      time: times.length > 0 ? isoTime(Math.max(...times)) : null,
      simulated: this.simulated,
      channels: this.channels().map(({ key, name, conversion }) => {
        const { value, state } = readouts[key]!;
        return { name, unit: conversion.unit, value: value === null ? null : shownValue(value, conversion), state };
      }),
    };
  }

  status(): FeedStatus {
    const { now, units, recording } = this.session.status();
    return {
      time: isoTime(now),
      simulated: this.simulated,
      units,
      recording: recording && {
        file: basename(recording.path),
        start: recording.first === null ? null : isoTime(recording.first),
        scans: recording.scans,
        problem: recording.writeProblem,
      },
      alarms: [...this.alarms.values()],
      channels: this.channels().map(({ name, conversion, color }) => ({ name, unit: conversion.unit, color })),
    };
  }

  private channels(): (ChannelInfo & { conversion: Conversion })[] {
    const { streams, settings } = this.session;
    return shownChannels(streams).map((channel) => ({
      ...channel,
      conversion: conversionFor(channel, settings!.temperatureUnit),
    }));
  }
}
