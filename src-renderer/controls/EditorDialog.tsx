import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { Callout } from './Callout';
import { Dialog } from './Dialog';

interface EditorDialogProps {
  title: string;
  width: number;
  /** Throws what the user must put right. */
  onSave(): Promise<void>;
  /** Absent for something new. */
  onRemove?: () => Promise<void>;
  removeLabel?: string;
  onClose(): void;
  children: ReactNode;
}

export function EditorDialog({
  title,
  width,
  onSave,
  onRemove,
  removeLabel = 'Remove',
  onClose,
  children,
}: EditorDialogProps): ReactNode {
  const [failure, setFailure] = useState<string | null>(null);
  const [busy, setBusy] = useState(false);
  const attempt = (work: () => Promise<void>): void => {
    setBusy(true);
    work().then(onClose, (error: unknown) => {
      setFailure(messageOf(error));
      setBusy(false);
    });
  };
  return (
    <Dialog
      title={title}
      width={width}
      onCancel={onClose}
      onSubmit={() => !busy && attempt(onSave)}
      footer={
        <>
          {failure && (
            <div className="editor-failure">
              <Callout level="error">{failure}</Callout>
            </div>
          )}
          {onRemove && (
            <button type="button" onClick={() => attempt(onRemove)}>
              {removeLabel}
            </button>
          )}
          <span className="spacer" />
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" className="primary">
            {onRemove ? 'Save' : 'Add'}
          </button>
        </>
      }
    >
      <div className="stack" onChange={() => setFailure(null)}>
        {children}
      </div>
    </Dialog>
  );
}
