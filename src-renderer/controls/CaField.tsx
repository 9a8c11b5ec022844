import type { ReactNode } from 'react';
import { request } from '../bridge';
import { Field } from './Field';

export function CaField({ value, onChange }: { value: string; onChange(path: string): void }): ReactNode {
  const choose = async (): Promise<void> => onChange((await request('feed.choose-ca')) ?? value);
  return (
    <Field label="CA certificate" hint="Only if this computer does not already trust the server's certificate.">
      {(id) => (
        <div className="row ca-field">
          <input
            id={id}
            value={value}
            placeholder="Optional"
            spellCheck={false}
            onChange={({ target }) => onChange(target.value)}
          />
          <button type="button" onClick={() => void choose()}>
            Choose…
          </button>
        </div>
      )}
    </Field>
  );
}
