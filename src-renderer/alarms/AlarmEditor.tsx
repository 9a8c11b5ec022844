import { useMemo, useState, type ReactNode } from 'react';
import { conversionsOf } from '../../src-shared/alarms/conditions';
import { SEVERITY_NAMES } from '../../src-shared/alarms/status';
import { DAY } from '../../src-shared/time/duration';
import { channelWithKey } from '../../src-shared/formula/references';
import { shownChannels } from '../../src-shared/run/model';
import type { Alarm, Severity } from '../../src-shared/alarms/schema';
import { MAX_NAME_LENGTH } from '../../src-shared/run/channels';
import { request } from '../bridge';
import { Choices } from '../controls/Choices';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { useLive } from '../stores/live';
import { ActionChoices } from './ActionChoices';
import { AmountInput } from './AmountInput';
import { changed, conditionOf, draftOf, isRate } from './condition-draft';
import { ConditionFields } from './ConditionFields';
import { EditorDialog } from '../controls/EditorDialog';
import { newId } from './store';

const SEVERITIES = Object.entries(SEVERITY_NAMES) as [Severity, string][];

/** Edits an alarm, or adds one, which starts with `channel`. */
export function AlarmEditor({
  alarm,
  channel,
  onClose,
}: {
  alarm?: Alarm;
  channel?: string;
  onClose(): void;
}): ReactNode {
  const streams = useLive((live) => live.streams);
  const unit = useLive((live) => live.settings!.temperatureUnit);
  const channels = useMemo(() => shownChannels(streams), [streams]);
  const [untouched] = useState(() => draftOf(alarm?.when, channels, channel));
  const [draft, setDraft] = useState(untouched);
  const [name, setName] = useState(alarm?.name ?? '');
  const [severity, setSeverity] = useState(alarm?.severity ?? 'warning');
  const [holdOffMs, setHoldOffMs] = useState(alarm?.holdOffMs ?? 0);
  const [actions, setActions] = useState(alarm?.actions ?? ['sound', 'notification']);
  const storedUnit = alarm && 'unit' in alarm.when ? alarm.when.unit : undefined;
  const conversions = conversionsOf(
    channelWithKey(draft.channel, channels) ?? { unit: storedUnit ?? '', quantity: 'other' },
    unit,
  );

  async function save(): Promise<void> {
    const when = conditionOf(draft, channels);
    if (typeof when === 'string') throw new Error(when);
    if (!(holdOffMs >= 0 && holdOffMs <= DAY))
      throw new Error('Under More options, type a hold-off from 0 to 24 hours.');
    await request('alarms.save', {
      id: alarm?.id ?? newId('alarm'),
      name: name.trim() || undefined,
      // An alarm keeps its state for as long as its condition is the same.
      when: alarm && draft === untouched ? alarm.when : when,
      severity,
      holdOffMs: holdOffMs || undefined,
      actions,
      off: alarm?.off,
    });
  }

  return (
    <EditorDialog
      title={alarm ? 'Edit alarm' : 'New alarm'}
      width={640}
      onSave={save}
      onRemove={alarm && (() => request('alarms.remove', alarm.id))}
      onClose={onClose}
    >
      <ConditionFields
        draft={draft}
        channels={channels}
        unit={unit}
        conversions={conversions}
        onChange={(change) => setDraft(changed(draft, change, channels, storedUnit))}
      />
      <Choices label="Severity" options={SEVERITIES} value={severity} onChange={setSeverity} />
      <ActionChoices chosen={actions} onChange={setActions} />
      <details className="alarm-more" open={Boolean(alarm?.name ?? alarm?.holdOffMs)}>
        <summary>More options: hold-off, hysteresis, name</summary>
        <div className="alarm-columns">
          <Field label="Hold-off" hint="It must last this long before it trips.">
            {(id) => <DurationInput id={id} units={['s', 'min', 'h']} value={holdOffMs} onChange={setHoldOffMs} />}
          </Field>
          {draft.kind !== 'formula' && draft.kind !== 'no-data' && (
            <Field label="Hysteresis" hint="It must come back this far to clear.">
              {(id) => (
                <AmountInput
                  id={id}
                  conversion={isRate(draft.kind) ? conversions.rate : conversions.step}
                  value={draft.hysteresis}
                  onChange={(hysteresis) => setDraft({ ...draft, hysteresis })}
                />
              )}
            </Field>
          )}
          <Field label="Name" hint="Empty: it is named by its condition.">
            {(id) => (
              <input
                id={id}
                maxLength={MAX_NAME_LENGTH}
                value={name}
                onChange={({ target }) => setName(target.value)}
              />
            )}
          </Field>
        </div>
      </details>
    </EditorDialog>
  );
}
