import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

interface DialogProps {
  title: string;
  /** Beside the title. */
  aside?: ReactNode;
  width?: number;
  /** The buttons. One of type `submit` is what Enter presses; the others need type `button`. */
  footer: ReactNode;
  onSubmit?(): void;
  onCancel(): void;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. A child with `data-autofocus` gets the focus. */
export function Dialog({ title, aside, width = 520, footer, onSubmit, onCancel, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current!;
    dialog.showModal();
    return () => dialog.close();
  }, []);
  useLayoutEffect(() => element.current!.querySelector<HTMLElement>('[data-autofocus]')?.focus(), [title]);

  // React passes events up through portals, so each dialog keeps its own from the one beneath.
  const only = (handler: (() => void) | undefined) => (event: React.SyntheticEvent) => {
    event.preventDefault();
    event.stopPropagation();
    handler?.();
  };
  return createPortal(
    // Escape is taken at the key: the browser closes a dialog at the second `cancel`, whatever the handler says.
    <dialog
      ref={element}
      aria-labelledby={titleId}
      style={{ width }}
      onKeyDown={(event) => event.key === 'Escape' && only(onCancel)(event)}
      onCancel={only(onCancel)}
    >
      <form onSubmit={only(onSubmit)} noValidate>
        <div className="dialog-head row">
          <h2 id={titleId}>{title}</h2>
          <span className="spacer" />
          {aside}
        </div>
        <div className="dialog-body stack">{children}</div>
        <div className="dialog-foot row wrap">{footer}</div>
      </form>
    </dialog>,
    document.body,
  );
}
