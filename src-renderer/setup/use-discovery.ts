import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { DeviceList } from '../../src-shared/ipc/setup';
import type { Converter } from '../../src-shared/settings/schema';
import { request, usePush } from '../bridge';

const WATCH_MS = 1000;
const WATCHES_BETWEEN_RETRIES = 3;

export interface Discovery extends DeviceList {
  searching: boolean;
  percent: number;
  refresh(): void;
}

/** Looks for the converter's units: now, at each `refresh`, and whenever one is plugged in or out. */
export function useDiscovery(converter: Converter, onFound: (units: UnitInfo[]) => void): Discovery {
  const [attempt, setAttempt] = useState(0);
  const search = `${converter} ${attempt}`;
  const [result, setResult] = useState<{ search: string; list: DeviceList } | null>(null);
  const [progress, setProgress] = useState<{ search: string; found: UnitInfo[]; percent: number } | null>(null);
  const found = useEffectEvent(onFound);
  usePush('setup.progress', (latest) => setProgress({ search, ...latest }));

  useEffect(() => {
    let wanted = true;
    const look = async (): Promise<DeviceList> => {
      const list = await request('setup.discover', converter).catch((error: unknown): DeviceList => ({
        units: [],
        problem: { kind: 'failed', title: 'The search failed', text: messageOf(error) },
      }));
      if (wanted) {
        setResult({ search, list });
        setProgress(null);
        found(list.units);
      }
      return list;
    };
    const watch = async (): Promise<void> => {
      const plugged = await request('setup.plugged', converter);
      let list = wanted ? await look() : undefined;
      for (let watches = 1; wanted; watches++) {
        await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
        const changed = wanted && (await request('setup.plugged', converter)) !== plugged;
        if (!wanted) return;
        if (changed) return setAttempt((count) => count + 1);
        // USB shows nothing when another program lets go of a unit, so an empty list is tried again quietly.
        const mayAppear = list!.units.length === 0 && ['no-unit', 'in-use'].includes(list!.problem!.kind);
        if (mayAppear && watches % WATCHES_BETWEEN_RETRIES === 0) list = await look();
      }
    };
    void watch();
    return () => void (wanted = false);
  }, [converter, search]);

  const refresh = (): void => setAttempt(attempt + 1);
  const opening = progress?.search === search ? progress : null;
  if (result?.search === search && !opening)
    return { ...result.list, searching: false, percent: result.list.units.length > 0 ? 100 : 0, refresh };
  return { units: opening?.found ?? [], problem: null, searching: true, percent: opening?.percent ?? 0, refresh };
}
