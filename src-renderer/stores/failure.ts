import { create } from 'zustand';
import { messageOf } from '../../src-shared/basics/errors';

/** The last thing that went wrong in this window. */
export const useFailure = create<{ message: string | null }>(() => ({ message: null }));

export function showFailure(error: unknown): void {
  useFailure.setState({ message: messageOf(error) });
}
