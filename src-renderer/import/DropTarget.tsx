import { useEffect, useState, type ReactNode } from 'react';
import { pathOf, request } from '../bridge';
import { closeWizard } from '../setup/wizard-store';
import { showFailure } from '../stores/failure';
import { useLive } from '../stores/live';

function openDropped(files: File[]): void {
  const paths = files.map(pathOf);
  if (paths.includes(''))
    return showFailure('That is not a file on disk yet. Save it to a folder, and drop it from there.');
  // On a first run, the wizard would hide the file.
  if (!useLive.getState().settings) closeWizard();
  void request('file.dropped', paths);
}

/** Takes files that are dropped anywhere on the window. */
export function DropTarget(): ReactNode {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setHovering(true));
    on('dragleave', ({ relatedTarget }) => setHovering(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setHovering(false);
      openDropped([...dataTransfer!.files]);
    });
    return () => listening.abort();
  }, []);
  if (!hovering) return null;
  return (
    <div className="drop-target">
      <div className="panel">
        <h2>Drop to open</h2>
        <p className="muted">A recording, a PicoLog file, or any logger’s table. The file itself is not changed.</p>
      </div>
    </div>
  );
}
