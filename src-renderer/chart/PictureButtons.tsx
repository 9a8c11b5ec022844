import { Check, Copy, ImageDown } from 'lucide-react';
import { useState, type ReactNode, type RefObject } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunInfo } from '../../src-shared/run/model';
import { request } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { fileName } from '../format';
import { useLive } from '../stores/live';
import { usePalette } from './palette';
import { makePicture, type Caption } from './picture';

const COPIED_MS = 2000;

interface PictureButtonsProps {
  run: string;
  info: RunInfo;
  /** Holds the plot's canvases. */
  plot: RefObject<HTMLElement | null>;
  /** Null while there is nothing to picture. */
  caption: Omit<Caption, 'title'> | null;
}

export function PictureButtons({ run, info, plot, caption }: PictureButtonsProps): ReactNode {
  const palette = usePalette();
  const [copied, setCopied] = useState(false);

  function picture(): Promise<Uint8Array> {
    const path = run === LIVE ? useLive.getState().status.recording?.path : run;
    const title = `${info.title || (path ? fileName(path) : 'Live readings')}${info.simulated ? ' (simulated data)' : ''}`;
    return makePicture(plot.current!, { ...caption!, title }, palette);
  }

  async function copy(): Promise<void> {
    await request('chart.copy-picture', await picture());
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  }

  const save = async (): Promise<void> => request('chart.save-picture', { run, png: await picture() });

  return (
    <>
      <ToolButton
        icon={copied ? Check : Copy}
        label={copied ? 'Copied' : 'Copy'}
        title="Copy as a picture"
        aria-live="polite"
        iconOnly
        disabled={!caption}
        onClick={() => void copy()}
      />
      <ToolButton icon={ImageDown} label="Save PNG" iconOnly disabled={!caption} onClick={() => void save()} />
    </>
  );
}
