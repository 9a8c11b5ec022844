import { create } from 'zustand';

/** `new` starts from nothing; `edit` opens the present settings at their channels. */
export const useWizard = create<{ mode: 'new' | 'edit' | null }>(() => ({ mode: null }));

export function openWizard(mode: 'new' | 'edit'): void {
  useWizard.setState({ mode });
}

export function closeWizard(): void {
  useWizard.setState({ mode: null });
}
