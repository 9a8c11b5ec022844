import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { actionDetails, actionLabel } from '../../../src-shared/alarms/actions';
import { messageOf, UsageError } from '../../../src-shared/basics/errors';
import { shownChannels } from '../../../src-shared/run/model';
import type { Action } from '../../../src-shared/alarms/schema';
import { parseSettings, type Settings } from '../../../src-shared/settings/schema';
import { secretProblem } from '../../alarms/actions/perform';
import { Alarms } from '../../alarms/alarms';
import { createDetector, describeCondition } from '../../alarms/detectors/create';
import { leftActive } from '../../alarms/left-active';
import { sceneOf } from '../../alarms/scene';
import { conditionFrom } from '../../alarms/typed-condition';
import { readRecording } from '../../recording/reader';
import { readSettingsFile } from '../../settings-file';
import { tell } from '../output';
import type { RecordAddon } from './addon';

const options = {
  alarm: { type: 'string', multiple: true },
  'allow-actions': { type: 'boolean' },
} as const;

function secretVariable({ id }: Action): string {
  return `TC08_SECRET_${id.toUpperCase().replaceAll('-', '_')}`;
}

function secretOf(action: Action): string | undefined {
  const shared = action.type === 'email' ? process.env.TC08_SMTP_PASSWORD : undefined;
  return process.env[secretVariable(action)] || shared || undefined;
}

function usedActions({ alarms = [], alarmActions = [] }: Settings): Action[] {
  return alarmActions.filter(({ id }) => alarms.some((alarm) => !alarm.off && alarm.actions.includes(id)));
}

function secretAdvice(action: Action): string | null {
  const problem = secretProblem(action, secretOf(action));
  const variables = `${action.type === 'email' ? 'TC08_SMTP_PASSWORD or ' : ''}${secretVariable(action)}`;
  return problem && `The alarm action “${actionLabel(action)}” cannot run. ${problem} Set ${variables}.`;
}

function unusedId(taken: readonly { id: string }[]): string {
  let number = 1;
  while (taken.some(({ id }) => id === `alarm-${number}`)) number++;
  return `alarm-${number}`;
}

function refusing<Result>(context: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`${context}: ${messageOf(error)}`);
  }
}

export const alarms: RecordAddon<typeof options> = {
  options,
  usage: [
    "--alarm '[Oven] > 250'       records and reports when this is true; repeat it for more",
    "--allow-actions              with --resume: let the recording's alarms send and run programs",
  ],

  amendSettings(settings, flags) {
    const all = [...(settings.alarms ?? [])];
    if (all.length === 0 && !flags.alarm) return settings;
    const scene = sceneOf(settings);
    for (const { name, when, off } of all) {
      const context = `The alarm “${name ?? describeCondition(when, scene)}” cannot be checked`;
      if (!off) refusing(context, () => createDetector(when, scene));
    }
    for (const typed of flags.alarm ?? []) {
      const when = refusing(`--alarm "${typed.slice(0, 100)}"`, () =>
        conditionFrom(typed, shownChannels(scene.streams), scene.unit),
      );
      all.push({ id: unusedId(all), when, severity: 'warning', actions: ['sound'] });
    }
    const advice = usedActions(settings).map(secretAdvice).find(Boolean);
    if (advice) throw new UsageError(advice);
    return refusing('--alarm', () => parseSettings({ ...settings, alarms: all }));
  },

  async attach(session, flags) {
    const { resume, out, settings: file } = flags as { resume?: boolean; out: string; settings?: string };
    const resuming = resume === true && existsSync(out);
    // Nobody reads the settings inside a recording before resuming it, as they can a settings file.
    const vouchedFor = resuming && file ? (readSettingsFile(file).alarmActions ?? []) : [];
    const isAllowed = (action: Action): boolean =>
      !resuming || flags['allow-actions'] === true || vouchedFor.some((known) => isDeepStrictEqual(known, action));
    const running = new Alarms(session, {
      isAllowed,
      secretOf,
      sound: () => {
        if (process.stderr.isTTY) process.stderr.write('\x07');
      },
      // Every change is printed already.
      notify: () => undefined,
    });
    if (resuming) {
      running.restore(leftActive(readRecording(out, (reader) => [...reader.events()])));
      session.once('configured', (settings) => {
        for (const action of usedActions(settings)) {
          const blocked = `Blocked without --allow-actions: ${actionDetails(action)}`;
          const warning = isAllowed(action) ? secretAdvice(action) : blocked;
          if (warning) tell(warning);
        }
        for (const { name, problem } of running.status().alarms)
          if (problem) tell(`The alarm “${name}” cannot be checked: ${problem}`);
      });
    }
    return () => running.close();
  },
};
