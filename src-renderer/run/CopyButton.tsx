import { useEffect, useState, type ReactNode, type Ref } from 'react';
import { showFailure } from '../stores/failure';

const CONFIRM_MS = 4000;

interface CopyButtonProps {
  ref?: Ref<HTMLButtonElement>;
  disabled: boolean;
  /** Resolves to what was copied, in words. */
  copy(): Promise<string>;
  children: ReactNode;
}

/** Copying shows nothing by itself, so this says when it is done. */
export function CopyButton({ ref, disabled, copy, children }: CopyButtonProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const [done, setDone] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setDone(''), CONFIRM_MS);
    return () => clearTimeout(timer);
  }, [done]);

  function start(): void {
    setBusy(true);
    setDone('');
    void copy()
      .then((what) => setDone(`Copied ${what}`), showFailure)
      .finally(() => setBusy(false));
  }

  return (
    <>
      <span className="hint" role="status">
        {busy ? 'Copying…' : done}
      </span>
      <button ref={ref} disabled={disabled} title="For pasting into a spreadsheet" onClick={busy ? undefined : start}>
        {children}
      </button>
    </>
  );
}
