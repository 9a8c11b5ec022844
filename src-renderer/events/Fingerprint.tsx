import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { useRequest } from '../query';

export function Fingerprint({ run }: { run: string }): ReactNode {
  const { answer: fingerprint, failure } = useRequest('history.fingerprint', run);
  const [expected, setExpected] = useState('');
  const check = useMutation({
    networkMode: 'always',
    mutationFn: () => request('history.verify', { run, fingerprint: expected.trim() || undefined }),
  });
  return (
    <form className="fingerprint stack" onSubmit={(event) => (event.preventDefault(), check.mutate())}>
      <h3>Fingerprint</h3>
      {fingerprint ? (
        <code>{fingerprint}</code>
      ) : (
        <p className="muted">{failure ?? 'A run gets its fingerprint when it is finished.'}</p>
      )}
      <p className="hint">
        It stands for the raw readings, their times and the units. Names, notes and corrections do not change it.
      </p>
      <div className="row">
        <input
          className="spacer"
          aria-label="Fingerprint to compare with"
          placeholder="Optional: a fingerprint to compare with, such as a report’s"
          maxLength={200}
          value={expected}
          onChange={({ target }) => (setExpected(target.value), check.reset())}
        />
        <button disabled={check.isPending}>{check.isPending ? 'Verifying…' : 'Verify the file'}</button>
      </div>
      {check.error && <Callout level="error">{messageOf(check.error)}</Callout>}
      {check.data && (
        <Callout level={check.data.ok ? 'info' : 'error'}>
          {check.data.lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </Callout>
      )}
    </form>
  );
}
