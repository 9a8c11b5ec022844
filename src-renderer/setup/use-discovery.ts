import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src-shared/errors';
import type { UnitInfo } from '../../src-shared/inputs';
import type { DeviceList } from '../../src-shared/ipc/setup';
import type { Converter } from '../../src-shared/settings/schema';
import { request, usePush } from '../bridge';

export interface Discovery extends DeviceList {
  searching: boolean;
  percent: number;
  refresh(): void;
}

/** Looks for the converter's units, now and at each `refresh`. */
export function useDiscovery(converter: Converter, onFound: (units: UnitInfo[]) => void): Discovery {
  const [attempt, setAttempt] = useState(0);
  const search = `${converter} ${attempt}`;
  const [result, setResult] = useState<{ search: string; list: DeviceList } | null>(null);
  const [progress, setProgress] = useState({ search, found: [] as UnitInfo[], percent: 0 });
  const found = useEffectEvent(onFound);
  usePush('setup.progress', (latest) => setProgress({ search, ...latest }));

  useEffect(() => {
    let wanted = true;
    void request('setup.discover', converter)
      .catch((error: unknown): DeviceList => ({
        units: [],
        problem: { kind: 'failed', title: 'The search failed', text: messageOf(error) },
      }))
      .then((list) => {
        if (!wanted) return;
        setResult({ search, list });
        found(list.units);
      });
    return () => void (wanted = false);
  }, [converter, search]);

  const refresh = (): void => setAttempt(attempt + 1);
  if (result?.search === search)
    return { ...result.list, searching: false, percent: result.list.units.length > 0 ? 100 : 0, refresh };
  const { found: units, percent } = progress.search === search ? progress : { found: [], percent: 0 };
  return { units, problem: null, searching: true, percent, refresh };
}
