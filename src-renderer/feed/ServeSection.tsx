import { useState, type ReactNode } from 'react';
import { request } from '../bridge';
import { Choices } from '../controls/Choices';
import { Field } from '../controls/Field';
import { NumberInput } from '../controls/NumberInput';
import { Section, type SectionProps } from './Section';

const READERS = [
  [false, 'This computer only'],
  [true, 'The network, with a token'],
] as const;

export function ServeSection({ draft, state, changed, change, attempt }: SectionProps): ReactNode {
  const [copied, setCopied] = useState<string | null>(null);
  const addresses = changed ? [] : state.addresses;
  return (
    <Section
      title="Serve live data"
      hint="A live page for a browser or phone, and values for Excel, Python, LabVIEW and Prometheus. Readers can change nothing."
      on={draft.serve}
      onSwitch={(serve) => change({ serve })}
      outlet={state.http}
      changed={changed}
    >
      <Choices
        label="Who may read it"
        options={READERS}
        value={draft.network}
        onChange={(network) => change({ network })}
        hint={draft.network ? 'It is not encrypted. Use it on a network that you trust.' : undefined}
      />
      <Field label="Port">
        {(id) => <NumberInput id={id} value={draft.port} onChange={(port) => change({ port })} />}
      </Field>
      {addresses.length > 0 && (
        <fieldset>
          <legend>Live page</legend>
          {addresses.map((address, index) => (
            <div key={address} className="row">
              <code className="spacer">{address}</code>
              <button type="button" className="quiet" onClick={() => attempt(request('feed.open-page', index))}>
                Open
              </button>
              <button
                type="button"
                className="quiet"
                onClick={() => attempt(request('feed.copy-link', index).then(() => setCopied(address)))}
                onBlur={() => setCopied(null)}
              >
                {copied === address ? 'Copied' : 'Copy link'}
              </button>
            </div>
          ))}
        </fieldset>
      )}
      {!changed && state.token && (
        <Field
          label="Token"
          hint={`The copied link includes it.${state.keepsSecrets ? '' : ' This computer has no keyring, so it lasts until you quit.'}`}
        >
          {(id) => (
            <div className="row">
              <input id={id} readOnly value={state.token!} onFocus={({ target }) => target.select()} />
              <button type="button" onClick={() => attempt(request('feed.new-token'))}>
                New token
              </button>
            </div>
          )}
        </Field>
      )}
    </Section>
  );
}
