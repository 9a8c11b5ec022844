import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src-shared/basics/errors';

const POLL_MS = 500;

/** Asks whenever `subject` changes, and again and again if `repeat`. An answer about an earlier subject is not given. */
export function usePolled<Value>(
  subject: string,
  repeat: boolean,
  ask: () => Promise<Value>,
): { value?: Value; failure?: string } {
  const [answer, setAnswer] = useState<{ subject: string; value?: Value; failure?: string }>();
  const askNow = useEffectEvent(ask);
  useEffect(() => {
    let current = true;
    let timer: number | undefined;
    const poll = async (): Promise<void> => {
      const outcome = await askNow().then(
        (value) => ({ value }),
        (error: unknown) => ({ failure: messageOf(error) }),
      );
      if (!current) return;
      setAnswer({ subject, ...outcome });
      if (repeat) timer = window.setTimeout(() => void poll(), POLL_MS);
    };
    void poll();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [subject, repeat]);
  return answer?.subject === subject ? answer : {};
}
