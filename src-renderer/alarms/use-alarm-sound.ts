import { useEffect } from 'react';
import type { Severity } from '../../src-shared/alarms/schema';
import { usePush } from '../bridge';
import { useAlarms } from './store';

const BEEP_S = 0.2;
const PATTERNS: Record<Severity, { hertz: number[]; repeatMs: number }> = {
  warning: { hertz: [784, 622], repeatMs: 6000 },
  critical: { hertz: [988, 988, 988, 1319, 1319], repeatMs: 2500 },
};

let playing = false;

function play(severity: Severity): void {
  if (playing) return;
  playing = true;
  // A context for each sound, since one that is kept open can be left on an output that was unplugged.
  const audio = new AudioContext();
  const { hertz } = PATTERNS[severity];
  const oscillator = new OscillatorNode(audio, { type: 'triangle' });
  const volume = new GainNode(audio, { gain: 0 });
  hertz.forEach((frequency, index) => {
    const start = 0.05 + index * BEEP_S;
    oscillator.frequency.setValueAtTime(frequency, start);
    volume.gain.setTargetAtTime(0.6, start, 0.005).setTargetAtTime(0, start + 0.7 * BEEP_S, 0.01);
  });
  oscillator.connect(volume).connect(audio.destination);
  oscillator.start();
  setTimeout(
    () => {
      playing = false;
      void audio.close();
    },
    1000 * (hertz.length * BEEP_S + 0.5),
  );
}

/** Sounds once for every trip, and again and again while an active alarm waits to be acknowledged. */
export function useAlarmSound(): void {
  const sounding = useAlarms((status) => status.sounding);
  usePush('alarms.sound', play);
  useEffect(() => {
    if (!sounding) return undefined;
    play(sounding);
    const timer = setInterval(() => play(sounding), PATTERNS[sounding].repeatMs);
    return () => clearInterval(timer);
  }, [sounding]);
}
