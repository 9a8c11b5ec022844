import { useState, type ReactNode } from 'react';
import { request } from '../bridge';

export function CopyButton({ label, text }: { label: string; text: string | null }): ReactNode {
  const [copied, setCopied] = useState<string | null>(null);
  return (
    <button
      type="button"
      aria-live="polite"
      disabled={!text}
      onClick={() => void request('devices.copy', text!).then(() => setCopied(text))}
    >
      {text && copied === text ? 'Copied' : label}
    </button>
  );
}
