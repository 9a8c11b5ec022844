import { useEffect, useEffectEvent } from 'react';
import { Tc08Error } from '../src-shared/basics/errors';
import type { Bridge, Pushes, Reply, RequestArgs, RequestName } from '../src-shared/ipc/contract';

const bridge = (window as unknown as { tc08: Bridge }).tc08;

export const onPush: Bridge['on'] = (name, listener) =>
  // What a listener returns would be copied back across the bridge.
  bridge.on(name, (payload) => {
    listener(payload);
  });

export const pathOf: Bridge['pathOf'] = (file) => bridge.pathOf(file);

/** Asks the main process. If nothing catches a failure, it is shown in a banner. */
export async function request<Name extends RequestName>(
  name: Name,
  ...[args]: undefined extends RequestArgs<Name> ? [args?: RequestArgs<Name>] : [args: RequestArgs<Name>]
): Promise<Reply<Name>> {
  const outcome = await bridge.request(name, args as RequestArgs<Name>);
  if ('failure' in outcome) throw new Tc08Error(outcome.failure.code, outcome.failure.message);
  return outcome.value;
}

export function usePush<Name extends keyof Pushes>(name: Name, listener: (payload: Pushes[Name]) => void): void {
  const handle = useEffectEvent(listener);
  useEffect(() => onPush(name, (payload) => handle(payload)), [name]);
}

const commands = new EventTarget();
onPush('command', (name) => runCommand(name));

/** Does what the menu item of that name does. */
export function runCommand(command: string): void {
  commands.dispatchEvent(new Event(command));
}

/** Carries out a menu item. */
export function useCommand(command: string, run: () => void): void {
  const handle = useEffectEvent(run);
  useEffect(() => {
    const listener = (): void => handle();
    commands.addEventListener(command, listener);
    return () => commands.removeEventListener(command, listener);
  }, [command]);
}
