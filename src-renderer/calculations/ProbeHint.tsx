import './calculations.css';
import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import { referenceKey } from '../../src-shared/formula/references';
import type { ChannelInfo, RunEvent } from '../../src-shared/run/model';
import { onPush, request } from '../bridge';

const useHints = create<{ hints: RunEvent[] }>(() => ({ hints: [] }));
let connected = false;

function connect(): void {
  if (connected) return;
  connected = true;
  onPush('probes.hints', (hints) => useHints.setState({ hints }));
  void request('probes.hints').then((hints) => useHints.setState({ hints }));
}

export function ProbeHint({ channel }: { channel: ChannelInfo }): ReactNode {
  useEffect(connect, []);
  const hint = useHints(({ hints }) => hints.find((each) => each.channel === referenceKey(channel)));
  if (!hint) return null;
  return (
    <div className="probe-hint" role="status" title={hint.message}>
      ⚠ {hint.kind === 'broken-loop' ? 'Check loop: it may be broken' : 'Check probe: it may be broken'}
    </div>
  );
}
