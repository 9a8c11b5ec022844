import '../feed/preferences.css';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import type { FeedPreferences, FeedState } from '../../src-shared/ipc/feed';
import { request, useCommand, usePush } from '../bridge';
import { Callout } from '../controls/Callout';
import { Dialog } from '../controls/Dialog';
import { MqttSection } from '../feed/MqttSection';
import { ServeSection } from '../feed/ServeSection';
import { General } from './General';

type Shown = FeedState & { keepsSecrets: boolean };

export function Preferences(): ReactNode {
  const [state, setState] = useState<Shown | null>(null);
  useCommand('preferences', () => void request('feed.get').then(setState));
  usePush('feed.state', (next) => setState((shown) => shown && { ...shown, ...next }));
  return state && <PreferencesDialog state={state} onClose={() => setState(null)} />;
}

function PreferencesDialog({ state, onClose }: { state: Shown; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState(state.preferences);
  const [password, setPassword] = useState<string>();
  const [problem, setProblem] = useState<string | null>(null);
  const change = (fields: Partial<FeedPreferences>): void => setDraft((current) => ({ ...current, ...fields }));
  const attempt = (work: Promise<unknown>): void => {
    setProblem(null);
    work.catch((error: unknown) => setProblem(messageOf(error)));
  };
  const differs = (...fields: (keyof FeedPreferences)[]): boolean =>
    fields.some((field) => draft[field] !== state.preferences[field]);
  const serveChanged = differs('serve', 'port', 'network');
  const mqttChanged = differs('publish', 'broker', 'username', 'caFile') || password !== undefined;

  async function apply(): Promise<void> {
    const goodPort = Number.isInteger(draft.port) && draft.port >= 1 && draft.port <= 65535;
    if (draft.serve && !goodPort) return setProblem('The port must be a whole number from 1 to 65535.');
    const preferences = { ...draft, port: goodPort ? draft.port : state.preferences.port, broker: draft.broker.trim() };
    await request('feed.apply', { preferences, password });
    setDraft(preferences);
    setPassword(undefined);
  }

  const shared = { draft, state, change, attempt };
  return (
    <Dialog
      title="Preferences"
      width={920}
      onSubmit={() => attempt(apply())}
      onCancel={onClose}
      footer={
        <>
          <button type="button" onClick={onClose}>
            {serveChanged || mqttChanged ? 'Cancel' : 'Close'}
          </button>
          <button type="submit" className="primary">
            Apply
          </button>
        </>
      }
    >
      {problem && <Callout level="error">{problem}</Callout>}
      <General />
      <h3>Sharing live readings</h3>
      <div className="preferences">
        <ServeSection {...shared} changed={serveChanged} />
        <MqttSection {...shared} changed={mqttChanged} password={password} onPassword={setPassword} />
      </div>
    </Dialog>
  );
}
