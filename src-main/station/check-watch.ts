import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../src-shared/basics/errors';
import { settingsChannels } from '../../src-shared/calculations/plan';
import { followingRenames } from '../../src-shared/checks/rename';
import { findingOf, summaryOf, VERDICT_NAMES, type CheckResults, type Verdict } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import { takesTime } from '../../src-shared/checks/schema';
import { goalOf, isGoalReached, stopObstacle } from '../../src-shared/checks/stopping';
import type { RunEvent } from '../../src-shared/run/model';
import type { Settings } from '../../src-shared/settings/schema';
import { MINUTE, SECOND } from '../../src-shared/time/duration';
import type { Alarms } from '../alarms/alarms';
import type { CheckService, Judged } from '../checks/service';
import { within, type Clock } from '../clock';
import type { Annotations } from '../recording/annotate';
import type { Remote } from '../thread';
import type { Bulletin } from './events';
import { Told, type Word } from './told';
import type { Troubles } from './troubles';

const EVERY_MS = SECOND;
const LONGEST_WAIT_MS = MINUTE;

interface Context {
  clock: Clock;
  thread: Remote<CheckService>;
  bulletin: Bulletin;
  troubles: Troubles;
  alarms: Alarms;
  now(): number;
  /** The run's file while it is up to date, with the checks in force. */
  current(): { path: string; set: CheckSet | undefined; isWhole: boolean } | undefined;
  /** Announces an event, and stores it in the run. */
  announce(event: RunEvent): void;
  stopRun(message: string): void;
  annotate(path: string, annotations: Annotations): Promise<void>;
}

/** Has a run judged as it is recorded, on another thread, and acts on the verdict. */
export class CheckWatch {
  /** Of the run that is going on, or else the last one. */
  latest: { path: string; results: CheckResults } | null = null;
  private readonly concluding = new Map<Promise<void>, { path: string; judging: Promise<Judged> }>();
  /** What has been said of this run. Its file says the same after a restart. */
  private told = new Told();
  private set: CheckSet | undefined;
  private isBusy = false;
  private dueAt = -Infinity;

  constructor(private readonly context: Context) {}

  /** Call it in every cycle. */
  follow(): void {
    const { clock, thread, troubles, bulletin } = this.context;
    const { path, set } = this.context.current() ?? {};
    if (path && !isDeepStrictEqual(set, this.set)) this.begin();
    if (path) this.set = set;
    if (!path || !set || this.isBusy || clock.monotonic() < this.dueAt) return;
    this.isBusy = true;
    void thread
      .call('judge', path, set)
      .then(
        (judged) => {
          troubles.set('checks', 'warning', null);
          bulletin.guard(() => this.act(path, set, judged));
        },
        (error: unknown) => {
          if (this.context.current()?.path === path)
            troubles.set(
              'checks',
              'warning',
              `The checks cannot be made, and will be tried again. ${messageOf(error)}`,
            );
        },
      )
      .finally(() => {
        this.isBusy = false;
        this.dueAt = clock.monotonic() + EVERY_MS;
      });
  }

  /** There is another file, or there are other checks. */
  begin(): void {
    this.clearTroubles();
    this.show(null);
    this.dueAt = -Infinity;
  }

  /** Stores a closed file's verdict, and tells of it. */
  conclude(path: string, set: CheckSet | undefined, { continues }: { continues: boolean }): void {
    const { thread, bulletin } = this.context;
    const { told } = this;
    // What was said stands only while one verdict covers all of the run's files.
    if (!continues || !set?.checks.some(takesTime)) this.told = new Told();
    this.clearTroubles();
    if (!set) return;
    const judging = thread.call('judge', path, set);
    const work = judging
      .then(async (judged) => {
        const { results, keep } = judged;
        if (!this.context.current()) this.show({ path, results });
        told.learn(judged);
        if (results.ended && told.isNews(set, results.verdict)) this.notify(path, set, results, results.verdict);
        // It is only a cache: whoever misses it judges the run again.
        if (keep) await Promise.allSettled([this.context.annotate(path, keep)]);
        bulletin.tell({ type: 'judged', path, results });
      })
      .catch((error: unknown) => bulletin.tell({ type: 'fault', error }))
      .finally(() => this.concluding.delete(work));
    this.concluding.set(work, { path, judging });
  }

  /** The results of a file that has just been closed, while they are not yet stored in it. */
  async awaited(path: string): Promise<CheckResults | undefined> {
    const found = [...this.concluding.values()].findLast((each) => each.path === path);
    return (await found?.judging)?.results;
  }

  async settled(): Promise<void> {
    if (this.concluding.size > 0)
      await within(this.context.clock, LONGEST_WAIT_MS, Promise.all(this.concluding.keys()));
  }

  async close(): Promise<void> {
    await this.settled();
    this.context.thread.end();
  }

  private act(path: string, set: CheckSet, judged: Judged): void {
    const { results, lastScans } = judged;
    const current = this.context.current();
    if (current?.path !== path || !isDeepStrictEqual(current.set, set)) return;
    this.show({ path, results });
    const { told, context } = this;
    told.learn(judged);
    const announce = (word: Word, message: string, stops = false): void => {
      const data = { ...told.dataOf(set, word), ...(stops && { stoppedAt: JSON.stringify(lastScans) }) };
      context.announce({ id: randomUUID(), kind: 'verdict', time: context.now(), message, data });
    };
    if (results.verdict !== 'fail' && told.withdrawFail(set))
      announce('withdrawn', `${set.name || 'Checks'}: the earlier fail no longer stands.`);
    if (results.verdict === 'fail' && told.isNews(set, 'fail'))
      announce('fail', this.notify(path, set, results, 'fail'));
    context.troubles.set('will-not-stop', 'warning', stopObstacle(set, results));
    if (!current.isWhole || !isGoalReached(set, results)) return;
    if (results.ifEnded === 'pass') {
      if (!told.isNews(set, 'pass')) return;
      const stops = set.stopWhenPassed === true;
      announce('pass', this.notify(path, set, { ...results, ...(stops && { verdict: 'pass' }) }, 'pass'), stops);
      if (stops) context.stopRun('All checks have passed, which stopped the run.');
    } else if (set.stopRegardless && told.isNews(set, 'reached')) {
      announce('reached', `${goalOf(set)}.`, true);
      context.stopRun(`${goalOf(set)}, which stopped the run.`);
    }
  }

  private clearTroubles(): void {
    for (const id of ['checks', 'will-not-stop'] as const) this.context.troubles.set(id, 'warning', null);
  }

  private notify(path: string, set: CheckSet, results: CheckResults, state: Verdict): string {
    const name = set.name || 'Checks';
    const cause = state === 'pass' ? undefined : results.checks.find(({ verdict }) => verdict === state);
    const why = cause ? ` ${cause.name}. ${cause.reason ?? findingOf(cause)}` : '';
    const word = `${VERDICT_NAMES[state]}${state === results.verdict ? '' : ' so far'}`;
    const message = `${word}: ${name}, in ${basename(path)}. ${summaryOf(results)}${why}`;
    const severity = state === 'fail' ? 'critical' : 'warning';
    const change = { alarm: 'checks', name, severity, state, time: this.context.now(), message } as const;
    this.context.alarms.actions.dispatch(change, set.actions ?? [], true);
    return message;
  }

  private show(latest: CheckWatch['latest']): void {
    if (isDeepStrictEqual(latest, this.latest)) return;
    this.latest = latest;
    this.context.bulletin.tell({ type: 'checks', latest });
  }
}

/** Unless the checks themselves are being changed. */
export function withRenamesInChecks(old: Settings | null, wanted: Settings): Settings {
  if (!old || !wanted.checks || !isDeepStrictEqual(old.checks, wanted.checks)) return wanted;
  return { ...wanted, checks: followingRenames(wanted.checks, settingsChannels(old), settingsChannels(wanted)) };
}
