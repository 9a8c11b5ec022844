// Stands in for the main process, for tests of components. Import it before them.
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { cleanup, render } from '@testing-library/react';
import { userEvent } from '@testing-library/user-event';
import type { ReactNode } from 'react';
import { afterEach } from 'vitest';

let answers: Record<string, (args: any) => unknown> = {};
const listeners = new Set<[string, (payload: unknown) => void]>();
const asked: [name: string, args: any][] = [];
const QUIET: Record<string, unknown> = {
  'alarms.status': { episodes: [], alarms: [], actions: [], sounding: null },
  'probes.hints': [],
};

Object.assign(window, {
  tc08: {
    async request(name: string, args: unknown) {
      asked.push([name, args]);
      return { value: (await answers[name]?.(args)) ?? QUIET[name] ?? null };
    },
    on(name: string, listener: (payload: unknown) => void) {
      const entry: [string, typeof listener] = [name, listener];
      listeners.add(entry);
      return () => listeners.delete(entry);
    },
  },
});

afterEach(() => {
  cleanup();
  asked.length = 0;
});

export function show(component: ReactNode, given: typeof answers = {}, client = new QueryClient()) {
  answers = given;
  render(<QueryClientProvider client={client}>{component}</QueryClientProvider>);
  return userEvent.setup();
}

export function push(name: string, payload: unknown) {
  for (const [wanted, listener] of listeners) if (wanted === name) listener(payload);
}

export function lastRequest(name: string) {
  return asked.findLast(([each]) => each === name)?.[1];
}
