// The feed's live page. It runs in any browser, not in the app, and asks the feed's own routes.
import './live.css';
import { messageOf } from '../../../src-shared/basics/errors';
import type { FeedLatest, FeedStatus, FeedTrace } from '../../../src-shared/formats/feed';
import { Chart } from './chart';
import { byId, element } from './elements';
import { Readouts } from './readouts';

const READOUTS_MS = 1000;
const CHART_MS = 2000;
const PATIENCE_MS = 4000;
const NO_CONTACT = 'No contact with the recorder. Trying again…';

type Problem = [level: 'info' | 'warning' | 'error', text: string];

const span = byId<HTMLSelectElement>('span');
const chartHint = byId('chart-note').textContent;
const chart = new Chart(byId('chart'));
const readouts = new Readouts(byId('readouts'), () => void refreshChart());
let status: FeedStatus | undefined;
let shownProblems = '';

async function ask<Answer>(route: string): Promise<Answer> {
  // The fragment is never sent, so the token stays out of logs, and a bookmark keeps it.
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  const headers = token ? { Authorization: `Bearer ${token.replace(/[^!-~]/g, '')}` } : undefined;
  const response = await fetch(`api/${route}`, { headers, signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
  if (!response) throw new Error(NO_CONTACT);
  byId('unlock').hidden = response.status !== 401;
  if (response.status === 401)
    throw new Error(token ? 'That is not the token.' : 'Enter the token to see the readings.');
  // Something in between, such as a proxy, may answer in the recorder's place.
  const answer = (await response.json().catch(() => ({ error: NO_CONTACT }))) as Answer & { error?: string };
  if (answer.error) throw new Error(answer.error);
  return answer;
}

function problemsOf({ alarms, units, recording, channels }: FeedStatus): Problem[] {
  const problems = alarms.map(({ name, severity, state }): Problem => {
    const text = `${severity === 'critical' ? 'Critical alarm' : 'Warning'}: ${name}`;
    return [severity === 'critical' ? 'error' : 'warning', state === 'active' ? text : `${text} (${state})`];
  });
  if (recording?.problem) problems.push(['error', recording.problem]);
  for (const { serial, problem } of units) if (problem) problems.push(['warning', `${serial}: ${problem}`]);
  if (channels.length === 0) problems.push(['info', 'No channels yet. Set one up in the recorder.']);
  return problems;
}

function showProblems(problems: Problem[]): void {
  if (JSON.stringify(problems) === shownProblems) return;
  shownProblems = JSON.stringify(problems);
  byId('problems').replaceChildren(
    ...problems.map(([level, text]) => element('div', `callout ${level}`, element('div', 'callout-text', text))),
  );
}

async function refreshReadouts(): Promise<void> {
  try {
    const [now, latest] = await Promise.all([ask<FeedStatus>('status'), ask<FeedLatest>('latest')]);
    status = now;
    readouts.lay(now.channels);
    readouts.show(latest.channels);
    showProblems(problemsOf(now));
    byId('simulated').hidden = !now.simulated;
    byId('history').hidden = now.channels.length === 0;
    byId('recording').textContent = now.recording ? '● Recording' : 'Not recording';
  } catch (error) {
    status = undefined;
    readouts.show([]);
    byId('recording').textContent = '';
    showProblems([['warning', messageOf(error)]]);
  }
}

async function refreshChart(): Promise<void> {
  if (!status || document.hidden) return;
  const { channels, simulated } = status;
  const last = span.value;
  try {
    const answer = await ask<{ from: string; to: string; channels: FeedTrace[] }>(`reduced?last=${last}&points=300`);
    if (last !== span.value) return;
    const lines = channels.flatMap(({ name, unit, color }) =>
      answer.channels
        .filter((trace) => trace.name === name && trace.unit === unit && trace.simulated === simulated)
        .map((trace) => ({ ...trace, color })),
    );
    const shown = lines.filter(({ name }) => !readouts.hidden.has(name));
    chart.show(Date.parse(answer.from), Date.parse(answer.to), shown);
    byId('chart-note').textContent = chartHint;
  } catch (error) {
    byId('chart-note').textContent = `Not up to date. ${messageOf(error)}`;
  }
}

async function repeat(work: () => Promise<void>, ms: number): Promise<void> {
  await work();
  setTimeout(() => void repeat(work, ms), ms);
}

span.onchange = () => void refreshChart();
byId('unlock').onsubmit = (event) => {
  event.preventDefault();
  location.hash = String(new URLSearchParams({ token: byId<HTMLInputElement>('token').value.trim() }));
};
// A phone stops the page while it is locked. What it showed then is no longer current.
document.addEventListener('visibilitychange', () => readouts.show([]));
void repeat(refreshReadouts, READOUTS_MS).then(() => repeat(refreshChart, CHART_MS));
