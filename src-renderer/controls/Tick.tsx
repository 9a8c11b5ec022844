import type { ReactNode } from 'react';

interface TickProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Tick({ checked, onChange, children }: TickProps): ReactNode {
  return (
    <label className="row tick">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

/** `all` in its own order, with `item` in or out. */
export function toggled<Item>(all: readonly Item[], chosen: readonly Item[], item: Item, on: boolean): Item[] {
  return all.filter((each) => (each === item ? on : chosen.includes(each)));
}
