import { LIVE } from '../../src-shared/ipc/names';
import { useIsRecording } from './live';
import { useShell } from './shell';

/** The live tab has a file only while it is being recorded. */
export function useActiveRunHasFile(): boolean {
  const isSaved = useShell((shell) => shell.tabs.active !== LIVE);
  return useIsRecording() || isSaved;
}
