import { basename } from 'node:path';
import {
  actionLabel,
  BUILT_IN_ACTIONS,
  isBuiltIn,
  needsSecret,
  type BuiltInAction,
} from '../../../src-shared/alarms/actions';
import type { ActionStatus } from '../../../src-shared/alarms/status';
import { MINUTE, SECOND } from '../../../src-shared/time/duration';
import { messageOf, Tc08Error } from '../../../src-shared/basics/errors';
import type { Action } from '../../../src-shared/alarms/schema';
import type { Session } from '../../session/session';
import { testChange, type AlarmChange } from '../change';
import { FinalFailure } from './failure';
import { Outbox } from './outbox';
import { perform, secretProblem } from './perform';
import type { Report } from './report';

const CLOSING_LIMIT_MS = 10 * SECOND;
// About a day. A message is still worth having after a night without a network; a late program run may do harm.
const MESSAGE_TRIES = 290;

const POLICIES: Record<Action['type'] | BuiltInAction, { spacingMs: number; tries: number; clearing?: true }> = {
  email: { spacingMs: 10 * MINUTE, tries: MESSAGE_TRIES, clearing: true },
  webhook: { spacingMs: MINUTE, tries: MESSAGE_TRIES, clearing: true },
  program: { spacingMs: 10 * SECOND, tries: 3 },
  notification: { spacingMs: MINUTE, tries: 2 },
  sound: { spacingMs: 5 * SECOND, tries: 1 },
  'stop-recording': { spacingMs: 0, tries: MESSAGE_TRIES },
};

const TEST_RESULTS = {
  sound: 'The sound was played. If you heard nothing, check the volume.',
  notification: 'A notification was sent. If you saw none, check the system’s notification settings.',
  email: 'The server took the test e-mail. Check that it arrives.',
  webhook: 'The webhook took the test.',
  program: 'The program ran, and ended without an error.',
};

/** What differs between the app and the command. */
export interface ActionHost {
  isAllowed(action: Action): boolean;
  secretOf(action: Action): string | undefined;
  sound(report: Report): void;
  notify(report: Report): void | Promise<void>;
}

export interface ActionOutcome {
  action: string;
  state: 'retrying' | 'failed' | 'recovered';
  message: string;
}

/** Carries out the actions of alarms that change. */
export class Dispatcher {
  private actions: Action[] = [];
  private readonly outboxes = new Map<string, Outbox>();
  private readonly cutOff = new AbortController();

  constructor(
    private readonly session: Session,
    private readonly host: ActionHost,
    private readonly onOutcome: (outcome: ActionOutcome) => void,
  ) {}

  /** What waits for an action that has been corrected goes out through the corrected one. */
  use(actions: Action[]): void {
    for (const { id, type } of this.actions) {
      if (actions.some((action) => action.id === id && action.type === type)) continue;
      this.outboxes.get(id)?.discard();
      this.outboxes.delete(id);
    }
    this.actions = actions;
  }

  status(): ActionStatus[] {
    return this.actions.map((action) => ({ id: action.id, state: this.readiness(action) }));
  }

  dispatch(change: AlarmChange, actionIds: readonly string[]): void {
    for (const id of new Set(actionIds)) {
      const action = this.find(id);
      if (!action || (id === 'stop-recording' && !this.session.recording)) continue;
      if (change.state === 'active' || policyOf(action).clearing) this.outboxOf(id, action).add(change);
    }
  }

  /** A stop that is still being tried must not end the next recording. */
  forgetStop(): void {
    this.outboxes.get('stop-recording')?.discard();
  }

  /** Runs a saved action once, now. Resolves with what happened. */
  async test(id: string): Promise<string> {
    const action = this.find(id);
    if (!action) throw new Tc08Error('no-action', 'That action is no longer in the settings.');
    if (action === 'stop-recording') {
      const { recording } = this.session;
      if (recording?.writeProblem)
        throw new Tc08Error('action-failed', `The recording could not be stopped now: ${recording.writeProblem}`);
      return recording
        ? `An alarm would now stop ${basename(recording.path)}. The test has left it running.`
        : 'Nothing is being recorded, so an alarm would stop nothing now.';
    }
    await asTest(() => this.run(action, this.reportOf([testChange(this.session.timeline.now())], 0)));
    return TEST_RESULTS[typeof action === 'string' ? action : action.type];
  }

  /** Runs an action that the user has before them in the editor. */
  async testDraft(action: Action, secret: string | undefined): Promise<string> {
    const report = this.reportOf([testChange(this.session.timeline.now())], 0);
    await asTest(() =>
      perform(action, secret ?? this.secretOf(action), report, this.session.clock, this.cutOff.signal),
    );
    return TEST_RESULTS[action.type];
  }

  async close(): Promise<void> {
    const done = new AbortController();
    void this.session.clock.sleep(CLOSING_LIMIT_MS, done.signal).then(() => this.cutOff.abort());
    await Promise.all([...this.outboxes.values()].map((outbox) => outbox.close()));
    done.abort();
  }

  private find(id: string): Action | BuiltInAction | undefined {
    return isBuiltIn(id) ? id : this.actions.find((action) => action.id === id);
  }

  private secretOf(action: Action): string | undefined {
    return needsSecret(action) ? this.host.secretOf(action) : undefined;
  }

  private readiness(action: Action): ActionStatus['state'] {
    if (!this.host.isAllowed(action)) return 'blocked';
    return secretProblem(action, this.secretOf(action)) ? 'no-secret' : 'ready';
  }

  private outboxOf(id: string, first: Action | BuiltInAction): Outbox {
    const current = (): Action | BuiltInAction => this.find(id) ?? first;
    const outbox =
      this.outboxes.get(id) ??
      new Outbox({
        clock: this.session.clock,
        ...policyOf(first),
        run: (changes, omitted) => this.run(current(), this.reportOf(changes, omitted)),
        onOutcome: (outcome) => {
          const action = current();
          const label = `The alarm action “${typeof action === 'string' ? BUILT_IN_ACTIONS[action] : actionLabel(action)}”`;
          const message =
            outcome.state === 'recovered'
              ? `${label} has now worked.`
              : `${label} failed${outcome.state === 'retrying' ? ', and will be tried again' : ''}: ${outcome.cause}`;
          this.onOutcome({ action: id, state: outcome.state, message });
        },
      });
    this.outboxes.set(id, outbox);
    return outbox;
  }

  private reportOf(changes: AlarmChange[], omitted: number): Report {
    const { settings, recording } = this.session;
    const simulated = settings?.converter === 'simulated';
    return { changes, omitted, simulated, recording: recording && basename(recording.path) };
  }

  private async run(action: Action | BuiltInAction, report: Report): Promise<void> {
    if (action === 'sound') return this.host.sound(report);
    if (action === 'notification') return this.host.notify(report);
    if (action === 'stop-recording') return this.session.stopRecording();
    if (!this.host.isAllowed(action)) throw new FinalFailure('It has not been allowed on this computer.');
    return perform(action, this.secretOf(action), report, this.session.clock, this.cutOff.signal);
  }
}

function policyOf(action: Action | BuiltInAction): (typeof POLICIES)['email'] {
  return POLICIES[typeof action === 'string' ? action : action.type];
}

async function asTest(run: () => Promise<void>): Promise<void> {
  try {
    await run();
  } catch (error) {
    throw new Tc08Error('action-failed', messageOf(error));
  }
}
