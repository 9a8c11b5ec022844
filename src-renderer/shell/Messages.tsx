import { ChevronDown, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { AlarmMessages } from '../alarms/AlarmMessages';
import { useAlarms } from '../alarms/store';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { ToolButton } from '../controls/ToolButton';
import { useFailure } from '../stores/failure';
import { useShell } from '../stores/shell';

const LEFT_ALONE_MS = 20_000;

/** What stood when the user put the messages away. Anything new brings them all back. */
const usePutAway = create<{ subjects: string[] }>(() => ({ subjects: [] }));

export function showMessages(): void {
  usePutAway.setState({ subjects: [] });
}

function useSubjects(): string[] {
  const notices = useShell((shell) => shell.notices);
  const failure = useFailure((state) => state.message);
  const { episodes, alarms, actions } = useAlarms();
  return [
    ...(failure ? [failure] : []),
    ...notices.map(({ id, text }) => `${id} ${text}`),
    ...episodes.flatMap(({ alarm, since, trips, acknowledged }) => (acknowledged ? [] : `${alarm} ${since} ${trips}`)),
    ...alarms.flatMap(({ problem }) => problem ?? []),
    ...actions.flatMap(({ id, state }) => (state === 'blocked' || state === 'no-secret' ? id : [])),
  ];
}

/** How many messages have been put away, and still stand. */
export function useHiddenMessages(): number {
  const subjects = useSubjects();
  const putAway = usePutAway((state) => state.subjects);
  return subjects.every((subject) => putAway.includes(subject)) ? subjects.length : 0;
}

/** True once nobody has touched the window for a while, and from then on for as long as `watching` holds. */
function useWasLeftAlone(watching: boolean): boolean {
  const [wasLeft, setWasLeft] = useState(false);
  useEffect(() => {
    if (!watching) return;
    let timer: number | undefined;
    const restart = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => setWasLeft(true), LEFT_ALONE_MS);
    };
    const ending = new AbortController();
    for (const type of ['pointermove', 'pointerdown', 'keydown', 'wheel'])
      window.addEventListener(type, restart, { capture: true, passive: true, signal: ending.signal });
    restart();
    return () => {
      ending.abort();
      clearTimeout(timer);
      setWasLeft(false);
    };
  }, [watching]);
  return wasLeft;
}

/**
 * They lie over the chart, so that it never moves under the user's hand. More than one hide its lowest readings, so it
 * makes room for them while the user is away.
 */
export function Messages(): ReactNode {
  const notices = useShell((shell) => shell.notices);
  const failure = useFailure((state) => state.message);
  const subjects = useSubjects();
  const isHidden = useHiddenMessages() > 0;
  const lasts = subjects.length > notices.filter(({ dismissible }) => dismissible).length + (failure ? 1 : 0);
  const areSeveral = subjects.length > 1 && !isHidden;
  const getsRoom = useWasLeftAlone(areSeveral);
  const dismiss = (onClick: () => void): ReactNode => (
    <ToolButton icon={X} label="Dismiss" iconOnly onClick={onClick} />
  );
  return (
    <section className={getsRoom ? 'messages with-room' : 'messages'} aria-label="Messages" hidden={isHidden}>
      {(lasts || areSeveral) && (
        <ToolButton
          icon={ChevronDown}
          label="Put away"
          className="outlined put-away"
          onClick={() => usePutAway.setState({ subjects })}
        />
      )}
      <div className="message-list">
        <AlarmMessages />
        {failure && (
          <Callout level="error" actions={dismiss(() => useFailure.setState({ message: null }))}>
            {failure}
          </Callout>
        )}
        {notices.map(({ id, level, text, actions, dismissible }) => (
          <Callout
            key={id}
            level={level}
            actions={
              <div className="row message-actions">
                {actions.map((label, action) => (
                  <button key={label} onClick={() => void request('notices.act', { id, action })}>
                    {label}
                  </button>
                ))}
                {dismissible && dismiss(() => void request('notices.dismiss', id))}
              </div>
            }
          >
            {text}
          </Callout>
        ))}
      </div>
    </section>
  );
}
