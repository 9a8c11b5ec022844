import type { ReactNode } from 'react';
import { Callout } from '../controls/Callout';

/** For an adjustment whose input is no longer set up as it was. */
export function LeftOut({ message, onRemove }: { message: string; onRemove(): void }): ReactNode {
  const remove = (
    <button type="button" onClick={onRemove}>
      Remove it
    </button>
  );
  return (
    <Callout level="warning" actions={remove}>
      {message} It applies again if the input is set up as before.
    </Callout>
  );
}
