import { isDeepStrictEqual } from 'node:util';
import { Notification } from 'electron';
import * as z from 'zod';
import { alarmLimits } from '../../../src-shared/alarms/limits';
import type { Episode } from '../../../src-shared/alarms/status';
import { LIVE } from '../../../src-shared/ipc/names';
import { alarmFields } from '../../../src-shared/alarms/schema';
import { FinalFailure } from '../../alarms/actions/failure';
import { headline, leadingChange, type Report } from '../../alarms/actions/report';
import { Alarms } from '../../alarms/alarms';
import { Trust } from '../../alarms/trust';
import { readRecording } from '../../recording/reader';
import type { Desktop, Feature } from '../desktop';
import { systemVault } from '../vault';

const episodeSchema: z.ZodType<Episode> = z.object({
  alarm: z.string(),
  name: z.string(),
  severity: z.enum(['warning', 'critical']),
  channels: z.array(z.string()),
  cause: z.string(),
  since: z.number(),
  trips: z.int(),
  cleared: z.number().nullable(),
  acknowledged: z.boolean(),
});

export const alarms: Feature = (desktop) => {
  const { session, ipc, menu, notices, preferences, log, beforeExit } = desktop;
  const vault = systemVault(desktop);
  const trust = new Trust(
    preferences.entry('allowedAlarmActions', z.array(z.string()), []),
    preferences.entry('alarmSecrets', z.record(z.string(), z.string()), {}),
    vault,
  );
  const running = new Alarms(session, {
    isAllowed: (action) => trust.isAllowed(action),
    secretOf: (action) => trust.secretOf(action),
    sound: (report) => ipc.push('alarms.sound', leadingChange(report).severity),
    notify: notifier(desktop),
  });
  beforeExit.push(() => running.close());
  keepUnacknowledged(desktop, running);
  handleEditing(desktop, running, trust);

  running.on('status', (status) => ipc.push('alarms.status', status));
  running.on('outcome', ({ action, state, message }) => {
    // The alarm bar already asks for a missing consent.
    if (running.actions.status().some((one) => one.id === action && one.state === 'blocked')) return;
    notices.show({ id: `alarm-action-${action}`, level: state === 'recovered' ? 'info' : 'warning', text: message });
  });
  session.on('event', ({ kind, message }) => kind === 'alarm' && log.info(message));
  ipc.handle('alarms.status', () => running.status());
  ipc.handle('alarms.acknowledge', (ids) => running.acknowledge(ids));
  ipc.handle('alarms.keeps-secrets', () => vault.available());
  ipc.handle('alarms.limits', (run) => {
    const { settings, streams } = session;
    if (run === LIVE) return settings ? alarmLimits(settings.alarms ?? [], streams, settings.temperatureUnit) : [];
    return readRecording(desktop.runs.pathOf(run), (reader) => {
      const stored = z.object({ alarms: alarmFields.alarms }).safeParse(reader.settings()).data;
      return alarmLimits(stored?.alarms ?? [], reader.info.streams, reader.info.temperatureUnit);
    });
  });
  menu.add(
    'Run',
    { order: 30, label: 'Alarms…', enabled: () => session.settings !== null, run: () => ipc.push('command', 'alarms') },
    {
      order: 31,
      label: 'Acknowledge alarms',
      accelerator: 'CmdOrCtrl+K',
      run: () => running.acknowledge(running.status().episodes.map(({ alarm }) => alarm)),
    },
  );
};

function handleEditing({ session, ipc, notices }: Desktop, running: Alarms, trust: Trust): void {
  const withItem = <Item extends { id: string }>(items: Item[] = [], item: Item): Item[] =>
    items.some(({ id }) => id === item.id) ? items.map((old) => (old.id === item.id ? item : old)) : [...items, item];

  ipc.handle('alarms.save', (alarm) => session.amend({ alarms: withItem(session.settings?.alarms, alarm) }));
  ipc.handle('alarms.remove', (id) =>
    session.amend({ alarms: session.settings?.alarms?.filter((alarm) => alarm.id !== id) }),
  );
  ipc.handle('alarms.save-action', ({ action, secret }) => {
    if (secret !== undefined) trust.keep(action, secret);
    trust.allow([action]);
    session.amend({ alarmActions: withItem(session.settings?.alarmActions, action) });
  });
  ipc.handle('alarms.remove-action', (id) => {
    session.amend({
      alarms: session.settings?.alarms?.map((alarm) => ({
        ...alarm,
        actions: alarm.actions.filter((one) => one !== id),
      })),
      alarmActions: session.settings?.alarmActions?.filter((action) => action.id !== id),
    });
    notices.clear(`alarm-action-${id}`);
  });
  ipc.handle('alarms.allow', (actions) => {
    trust.allow(actions);
    running.publish();
  });
  ipc.handle('alarms.test', (id) => running.actions.test(id));
  ipc.handle('alarms.test-draft', ({ action, secret }) => running.actions.testDraft(action, secret));
}

/** Brings back, at the next start, the alarms that nobody has acknowledged. */
function keepUnacknowledged({ preferences, log }: Desktop, running: Alarms): void {
  const kept = preferences.entry('unacknowledgedAlarms', z.array(episodeSchema), []);
  running.restore(kept.get());
  running.on('status', ({ episodes }) => {
    const unacknowledged = episodes.filter(({ acknowledged }) => !acknowledged);
    try {
      if (!isDeepStrictEqual(unacknowledged, kept.get())) kept.set(unacknowledged);
    } catch (error) {
      log.error('The alarms on show could not be saved for the next start', error);
    }
  });
}

function notifier({ windows }: Desktop): (report: Report) => void {
  // A notification that is collected no longer reports its click.
  let latest: Notification | undefined;
  return (report) => {
    if (!Notification.isSupported())
      throw new FinalFailure('This desktop shows no notifications. Untick that action, or use another.');
    const critical = leadingChange(report).severity === 'critical';
    latest = new Notification({
      title: 'TC-08 Recorder',
      // Linux desktops read the body as markup.
      body: headline(report).replaceAll('<', '＜'),
      urgency: critical ? 'critical' : 'normal',
      timeoutType: critical ? 'never' : 'default',
    });
    latest.on('click', () => windows.showMain()).show();
    if (!windows.main.isDestroyed() && !windows.main.isFocused()) windows.main.flashFrame(true);
  };
}
