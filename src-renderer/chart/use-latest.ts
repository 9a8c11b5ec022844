import { useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { messageOf } from '../../src-shared/basics/errors';

export interface Latest<Answer> {
  answer: Answer | null;
  failure: string | null;
}

/**
 * Calls `ask` whenever it is a new function, but one call at a time: those that were overtaken while waiting are never
 * made. The last answer stays until the next arrives.
 */
export function useLatest<Answer>(ask: () => Promise<Answer> | Answer | null): Latest<Answer> {
  const [latest, setLatest] = useState<Latest<Answer>>({ answer: null, failure: null });
  const queue = useRef<{ busy: boolean; next: typeof ask | null }>({ busy: false, next: null });
  useLayoutEffect(() => {
    const own = queue.current;
    own.next = ask;
    const drain = async (): Promise<void> => {
      own.busy = true;
      for (let next = own.next; next; next = own.next) {
        own.next = null;
        try {
          const asked = next();
          if (asked instanceof Promise) {
            const answer = await asked;
            // At once: left to React's scheduler, it can miss the next frame.
            flushSync(() => setLatest({ answer, failure: null }));
          } else
            setLatest((last) => (last.answer === asked && !last.failure ? last : { answer: asked, failure: null }));
        } catch (error) {
          setLatest({ answer: null, failure: messageOf(error) });
        }
      }
      own.busy = false;
    };
    if (!own.busy) void drain();
    return () => void (own.next = null);
  }, [ask]);
  return latest;
}
