import { useRef, useState, type ReactNode } from 'react';
import type { MainsHz } from '../../src-shared/thermocouples/inputs';
import { newUnit } from '../../src-shared/run/channels';
import type { Converter, UnitSettings } from '../../src-shared/settings/schema';
import { localTimeZone } from '../../src-shared/time/time-zone';
import { Callout } from '../controls/Callout';
import { Choices } from '../controls/Choices';
import { Field } from '../controls/Field';
import { DeviceProblem } from '../devices/DeviceProblem';
import { LibraryChoice } from '../devices/LibraryChoice';
import { likelyMains, type StepProps } from './draft';
import { replacementOf, withUnitReplaced } from './replace-unit';
import { useDiscovery } from './use-discovery';

const CONVERTERS: Record<Converter, string> = { usb: 'USB TC-08', simulated: 'Simulated TC-08' };

export function ConverterStep({ draft, running, onChange }: StepProps): ReactNode {
  const chosen = Object.keys(draft.units);
  const [mainsHz, setMainsHz] = useState<MainsHz>(
    () => Object.values(draft.units)[0]?.mainsHz ?? likelyMains(localTimeZone()),
  );
  // Unticking a unit, or a look at the other converter, must not cost its channels.
  const [before] = useState(draft);
  const replacement = replacementOf(Object.keys(before.units), chosen);
  const choose = (serials: string[], mains: MainsHz = mainsHz): void => {
    const swap = replacementOf(Object.keys(before.units), serials);
    const { units: kept, alarms, processing, runs } = swap ? withUnitReplaced(before, swap) : before;
    const unitOf = (serial: string): UnitSettings => ({ ...(kept[serial] ?? newUnit(mains)), mainsHz: mains });
    const ticked = Object.fromEntries(
      [...new Set([...Object.keys(running?.units ?? {}), ...serials.toSorted()])].map((serial) => [
        serial,
        unitOf(serial),
      ]),
    );
    onChange({ units: ticked, alarms, processing, runs });
  };
  const known = before.converter === draft.converter ? Object.keys(before.units) : [];
  const seen = useRef<string[]>([]);
  const { units, problem, searching, percent, refresh } = useDiscovery(draft.converter, (found) => {
    const serials = found.map((unit) => unit.serial);
    const isFirstLook = seen.current.length === 0;
    // A unit that has just been plugged in is wanted. One that has gone is kept only if it has channels to lose.
    const arrived = serials.filter((serial) => !seen.current.includes(serial));
    const staying = chosen.filter((serial) => serials.includes(serial) || known.includes(serial));
    seen.current = serials;
    if (chosen.length === 0 && (isFirstLook || known.length === 0)) choose(known.length > 0 ? known : arrived);
    else choose([...new Set([...staying, ...(isFirstLook && known.length > 0 ? [] : arrived)])]);
  });
  const present = units.map((unit) => unit.serial);
  const listed = [...new Set([...present, ...(searching ? [] : [...known, ...chosen])])];

  return (
    <>
      <Field label="Converter">
        {(id) => (
          <select
            id={id}
            data-autofocus
            disabled={Boolean(running)}
            value={draft.converter}
            onChange={({ target }) => onChange({ converter: target.value as Converter, units: {} })}
          >
            {Object.entries(CONVERTERS).map(([converter, name]) => (
              <option key={converter} value={converter}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
      <fieldset>
        <legend>USB Devices</legend>
        <div className="device-list panel">
          {listed.length > 2 && (
            <label className="device row">
              <input
                type="checkbox"
                disabled={searching}
                checked={listed.every((serial) => chosen.includes(serial))}
                onChange={({ target }) => choose(target.checked ? listed : [])}
              />
              All {listed.length} units
            </label>
          )}
          {listed.map((serial) => (
            <label key={serial} className="device row">
              <input
                type="checkbox"
                disabled={searching || Boolean(running?.units[serial])}
                checked={chosen.includes(serial)}
                onChange={({ target }) =>
                  choose(target.checked ? [...chosen, serial] : chosen.filter((other) => other !== serial))
                }
              />
              <strong>{CONVERTERS[draft.converter]}</strong>
              <span className="muted">Serial {serial}</span>
              {!present.includes(serial) && <span className="badge">Not connected</span>}
            </label>
          ))}
          {searching && listed.length === 0 && <p className="device muted">Looking for units…</p>}
          {problem && (
            <DeviceProblem problem={problem}>
              {draft.converter === 'usb' && units.length === 0 && (
                <button type="button" onClick={() => onChange({ converter: 'simulated', units: {} })}>
                  Use the simulator
                </button>
              )}
            </DeviceProblem>
          )}
        </div>
        {draft.converter === 'usb' ? (
          <LibraryChoice onChanged={refresh} />
        ) : (
          <span className="hint">The Simulator menu adds more units, and faults to try your alarms on.</span>
        )}
      </fieldset>
      {replacement && (
        <Callout level="info">
          {replacement.to} takes over the channels, alarms and calculations of {replacement.from}, but no calibration.
        </Callout>
      )}
      <Field label="USB enumeration">
        {(id) => (
          <div className="enumeration row">
            <progress id={id} max={100} value={percent} />
            <span className="numeric muted">{percent} %</span>
            <button type="button" disabled={searching} onClick={refresh}>
              Refresh
            </button>
          </div>
        )}
      </Field>
      <Choices<MainsHz>
        label="Mains rejection"
        hint="Choose your mains frequency to filter out its hum: 60 Hz in North America, 50 Hz in most other places."
        options={[
          [50, '50 Hz'],
          [60, '60 Hz'],
        ]}
        value={mainsHz}
        onChange={(mains) => {
          setMainsHz(mains);
          choose(chosen, mains);
        }}
      />
    </>
  );
}
