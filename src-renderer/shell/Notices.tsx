import type { ReactNode } from 'react';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { useFailure } from '../stores/failure';
import { useShell } from '../stores/shell';

function Dismiss({ onClick }: { onClick(): void }): ReactNode {
  return (
    <button className="quiet" aria-label="Dismiss" onClick={onClick}>
      ✕
    </button>
  );
}

export function Notices(): ReactNode {
  const notices = useShell((shell) => shell.notices);
  const failure = useFailure((state) => state.message);
  return (
    <section className="notices" aria-label="Messages">
      {failure && (
        <Callout level="error" actions={<Dismiss onClick={() => useFailure.setState({ message: null })} />}>
          {failure}
        </Callout>
      )}
      {notices.map(({ id, level, text, actions, dismissible }) => (
        <Callout
          key={id}
          level={level}
          actions={
            <>
              {actions.map((label, action) => (
                <button key={label} onClick={() => void request('notices.act', { id, action })}>
                  {label}
                </button>
              ))}
              {dismissible && <Dismiss onClick={() => void request('notices.dismiss', id)} />}
            </>
          }
        >
          {text}
        </Callout>
      ))}
    </section>
  );
}
