import { useEffect, useState, type ComponentProps, type ReactNode } from 'react';
import {
  actionDetails,
  formatOfAddress,
  needsSecret,
  WEBHOOK_FORMATS,
  type WebhookFormat,
} from '../../src-shared/alarms/actions';
import type { Action } from '../../src-shared/alarms/schema';
import { request } from '../bridge';
import { CaField } from '../controls/CaField';
import { Callout } from '../controls/Callout';
import { Field } from '../controls/Field';
import { Flagged } from '../controls/Flagged';
import { NumberInput } from '../controls/NumberInput';
import { ACTION_NOUNS, actionDraftOf, finishAction, mustBeSecret, USUAL_PORTS, type ActionDraft } from './action-draft';
import { EditorDialog } from '../controls/EditorDialog';
import { newId, useAlarms, useAlarmSettings } from './store';
import { TestButton } from './TestButton';

const ADDRESS_HINTS: Record<WebhookFormat, string> = {
  generic: 'Each change of an alarm is posted there as JSON.',
  slack: 'The address of an incoming webhook.',
  teams: 'In Teams, add a workflow that posts when a webhook request is received, and copy its address.',
  discord: "In the channel's settings, under Integrations, copy a webhook's address.",
  ntfy: 'With the topic, such as https://ntfy.sh/a-name-nobody-would-guess.',
};

interface ActionEditorProps {
  type: Action['type'];
  /** Absent for a new one. */
  action?: Action;
  onAdded?(id: string): void;
  onRemoved?(id: string): void;
  onClose(): void;
}

export function ActionEditor({ type, action, onAdded, onRemoved, onClose }: ActionEditorProps): ReactNode {
  const [id] = useState(() => action?.id ?? newId(type));
  const [draft, setDraft] = useState(() => actionDraftOf(action));
  const state = useAlarms(({ actions }) => actions.find((one) => one.id === id)?.state);
  const stored = action && needsSecret(action) && state === 'ready' ? action : undefined;
  const users = useAlarmSettings().alarms.filter(({ actions }) => actions.includes(id)).length;
  const change = (part: Partial<ActionDraft>): void =>
    setDraft({ ...draft, format: formatOfAddress(part.url ?? '') ?? draft.format, ...part });
  const evident = formatOfAddress(draft.url || (action?.type === 'webhook' ? action.url : ''));
  const isEncrypted =
    type === 'email' ? draft.security !== 'none' : type === 'webhook' && !/^\s*http:/i.test(draft.url);
  const finish = (): ReturnType<typeof finishAction> => finishAction({ id, type }, draft, stored);

  const text = (
    key: 'to' | 'from' | 'host' | 'user' | 'password' | 'url' | 'path',
    label: string,
    { hint, ...input }: ComponentProps<'input'> & { hint?: ReactNode; 'data-autofocus'?: true } = {},
  ): ReactNode => (
    <Field label={label} hint={hint}>
      {(field) => (
        <input id={field} {...input} value={draft[key]} onChange={({ target }) => change({ [key]: target.value })} />
      )}
    </Field>
  );

  return (
    <EditorDialog
      title={`${action ? 'Edit' : 'New'} ${ACTION_NOUNS[type]}`}
      width={600}
      onSave={async () => {
        await request('alarms.save-action', finish());
        if (!action) onAdded?.(id);
      }}
      onRemove={action && (() => request('alarms.remove-action', id).then(() => onRemoved?.(id)))}
      onClose={onClose}
    >
      {action && state === 'blocked' && (
        <Callout level="warning">
          This came with a file. Test runs it, and Save allows it: {actionDetails(action)}
        </Callout>
      )}
      {users > 1 && <p className="hint">{users} alarms use this. Changing or removing it affects them all.</p>}
      {type === 'email' && (
        <div className="alarm-columns">
          {text('to', 'Send to', { hint: 'Put commas between addresses.', 'data-autofocus': true })}
          {text('from', 'Send from', { placeholder: 'Optional' })}
          {text('host', 'Mail server', { placeholder: 'smtp.example.org' })}
          <div className="row">
            <Field label="Encryption">
              {(field) => (
                <select
                  id={field}
                  value={draft.security}
                  onChange={({ target }) => {
                    const security = target.value as ActionDraft['security'];
                    change({
                      security,
                      ...(draft.port === USUAL_PORTS[draft.security] && { port: USUAL_PORTS[security] }),
                    });
                  }}
                >
                  <option value="starttls">STARTTLS</option>
                  <option value="tls">TLS</option>
                  <option value="none">None</option>
                </select>
              )}
            </Field>
            <Field label="Port">
              {(field) => <NumberInput id={field} value={draft.port} onChange={(port) => change({ port })} />}
            </Field>
          </div>
          {text('user', 'User name', { placeholder: 'If the server needs one' })}
          {text('password', 'Password', {
            type: 'password',
            placeholder: stored ? 'Unchanged' : '',
            hint:
              draft.user && draft.security === 'none' ? (
                <Flagged>It will cross the network unencrypted.</Flagged>
              ) : undefined,
          })}
        </div>
      )}
      {type === 'webhook' && (
        <div className="stack alarm-wide">
          {text('url', 'Address', {
            placeholder: action?.type === 'webhook' && action.secret ? `${action.url}/…` : 'https://',
            hint: stored ? 'Leave it empty to keep the secret address.' : ADDRESS_HINTS[draft.format],
            'data-autofocus': true,
          })}
          <Field
            label="Service"
            hint={
              evident &&
              evident !== draft.format && <Flagged>The address looks like one of {WEBHOOK_FORMATS[evident]}.</Flagged>
            }
          >
            {(field) => (
              <select
                id={field}
                value={draft.format}
                onChange={({ target }) => change({ format: target.value as WebhookFormat })}
              >
                {Object.entries(WEBHOOK_FORMATS).map(([format, name]) => (
                  <option key={format} value={format}>
                    {name}
                  </option>
                ))}
              </select>
            )}
          </Field>
          <label className="row">
            <input
              type="checkbox"
              checked={draft.secret || mustBeSecret(draft.url)}
              disabled={mustBeSecret(draft.url)}
              onChange={({ target }) => change({ secret: target.checked })}
            />
            Treat the address as a password: settings and recordings name only its server
          </label>
        </div>
      )}
      {type === 'program' && (
        <div className="stack alarm-wide">
          {text('path', 'Program', { hint: 'Its full path. It is run without a shell.', 'data-autofocus': true })}
          <Field
            label="Arguments"
            hint="One to a line, with no quotes. They are saved in settings and recordings, so put no password here."
          >
            {(field) => (
              <textarea
                id={field}
                rows={4}
                value={draft.args}
                onChange={({ target }) => change({ args: target.value })}
              />
            )}
          </Field>
        </div>
      )}
      {isEncrypted && <CaField value={draft.caFile} onChange={(caFile) => change({ caFile })} />}
      {(type === 'email' ? draft.user !== '' : type === 'webhook' && (draft.secret || mustBeSecret(draft.url))) && (
        <WhereSecretsGo what={type === 'email' ? 'password' : 'address'} />
      )}
      <div className="row wrap">
        <TestButton label={`this ${ACTION_NOUNS[type]}`} run={async () => request('alarms.test-draft', finish())} />
      </div>
    </EditorDialog>
  );
}

function WhereSecretsGo({ what }: { what: string }): ReactNode {
  const [kept, setKept] = useState<boolean | null>(null);
  useEffect(() => void request('alarms.keeps-secrets').then(setKept), []);
  if (kept === null) return null;
  if (kept) return <p className="hint">The {what} stays on this computer, encrypted by its password store.</p>;
  return (
    <Callout level="warning">
      This computer has no password store (keyring), so the {what} is remembered only until you quit. You will be asked
      for it at the next start.
    </Callout>
  );
}
