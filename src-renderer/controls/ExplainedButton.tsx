import { useState, type ComponentProps, type ReactNode } from 'react';
import { Dialog } from './Dialog';

interface ExplainedButtonProps extends ComponentProps<'button'> {
  /** Why it cannot be used now, and what to do about that. */
  unavailable: { title: string; text: string } | false;
}

/** A button that, while it is greyed out, still takes the focus and says why when it is pressed. */
export function ExplainedButton({ unavailable, onClick, title, ...button }: ExplainedButtonProps): ReactNode {
  const [shown, setShown] = useState<typeof unavailable>(false);
  const close = (): void => setShown(false);
  return (
    <>
      <button
        {...button}
        aria-disabled={unavailable ? true : undefined}
        title={unavailable ? unavailable.text : title}
        onClick={unavailable ? () => setShown(unavailable) : onClick}
      />
      {shown && (
        <Dialog
          title={shown.title}
          onSubmit={close}
          onCancel={close}
          footer={
            <button type="submit" className="primary" data-autofocus>
              OK
            </button>
          }
        >
          <p>{shown.text}</p>
        </Dialog>
      )}
    </>
  );
}
