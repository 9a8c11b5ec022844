import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { useIsRecording } from '../stores/live';

/** Which copy of the vendor's driver is used, and the means to choose another. */
export function LibraryChoice({ onChanged }: { onChanged?(): void }): ReactNode {
  const [path, setPath] = useState<string | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  const recording = useIsRecording();
  useEffect(() => void request('devices.library').then(setPath), []);

  async function change(how: 'devices.choose-library' | 'devices.forget-library'): Promise<void> {
    setFailure(null);
    try {
      if ((await request(how)) === false) return;
      setPath(await request('devices.library'));
      onChanged?.();
    } catch (error) {
      setFailure(messageOf(error));
    }
  }

  return (
    <div className="library-choice">
      <div className="row">
        <span className="hint ellipsis" title={path ?? undefined}>
          Pico driver: {path ?? 'looked for where PicoSDK and PicoLog install it'}
        </span>
        <span className="spacer" />
        {path && (
          <button
            type="button"
            className="quiet"
            disabled={recording}
            onClick={() => void change('devices.forget-library')}
          >
            Use the installed driver
          </button>
        )}
        <button
          type="button"
          className="quiet"
          disabled={recording}
          onClick={() => void change('devices.choose-library')}
        >
          Choose driver file…
        </button>
      </div>
      {failure && <Callout level="error">{failure}</Callout>}
    </div>
  );
}
