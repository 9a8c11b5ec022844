import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { ExplainedButton } from './ExplainedButton';

interface ToolButtonProps extends Partial<ComponentProps<typeof ExplainedButton>> {
  icon: LucideIcon;
  label: string;
  /** The label is then only its tip and its name. */
  iconOnly?: boolean;
}

/** A toolbar's button. In a narrow window only its icon shows. */
export function ToolButton({
  icon: Icon,
  label,
  iconOnly,
  className = '',
  children,
  ...button
}: ToolButtonProps): ReactNode {
  return (
    <ExplainedButton
      type="button"
      title={label}
      unavailable={false}
      className={`tool ${iconOnly ? 'icon-only' : ''} ${className}`}
      {...button}
    >
      <Icon aria-hidden />
      <span className="tool-label">{label}</span>
      {children}
    </ExplainedButton>
  );
}
