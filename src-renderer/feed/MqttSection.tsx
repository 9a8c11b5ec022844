import type { ReactNode } from 'react';
import { CaField } from '../controls/CaField';
import { Field } from '../controls/Field';
import { Section, type SectionProps } from './Section';

interface MqttSectionProps extends SectionProps {
  /** Undefined until one is typed. */
  password: string | undefined;
  onPassword(password: string): void;
}

export function MqttSection({ draft, state, changed, change, password, onPassword }: MqttSectionProps): ReactNode {
  const text = (field: 'broker' | 'username', id: string, placeholder?: string): ReactNode => (
    <input
      id={id}
      value={draft[field]}
      placeholder={placeholder}
      spellCheck={false}
      onChange={({ target }) => change({ [field]: target.value })}
    />
  );
  return (
    <Section
      title="Publish to an MQTT broker"
      hint="Readings and alarms for your site's dashboards. After an outage, the recorded scans follow in order."
      on={draft.publish}
      onSwitch={(publish) => change({ publish })}
      outlet={state.mqtt}
      changed={changed}
    >
      <Field label="Broker address" hint="mqtts:// is encrypted; mqtt:// is not. End it with this rig's topic.">
        {(id) => text('broker', id, 'mqtts://broker:8883/lab/oven')}
      </Field>
      <div>
        <div className="row">
          <Field label="User name">{(id) => text('username', id)}</Field>
          <Field label="Password">
            {(id) => (
              <input
                id={id}
                type="password"
                value={password ?? ''}
                placeholder={state.hasPassword && password === undefined ? 'Unchanged' : undefined}
                onChange={({ target }) => onPassword(target.value)}
              />
            )}
          </Field>
        </div>
        {!state.keepsSecrets && (
          <p className="hint">This computer has no keyring, so a password lasts until you quit.</p>
        )}
      </div>
      {/^\s*mqtts:/i.test(draft.broker) && <CaField value={draft.caFile} onChange={(caFile) => change({ caFile })} />}
    </Section>
  );
}
