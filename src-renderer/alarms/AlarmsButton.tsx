import { Bell } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useCommand } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { useLive } from '../stores/live';
import { AlarmEditor } from './AlarmEditor';
import { AlarmList } from './AlarmList';
import { useAlarmSettings } from './store';

export function AlarmsButton(): ReactNode {
  const isSetUp = useLive((live) => live.settings !== null);
  const { alarms } = useAlarmSettings();
  const [open, setOpen] = useState<'list' | 'first' | null>(null);
  const show = (): void => setOpen(alarms.length > 0 ? 'list' : 'first');
  useCommand('alarms', show);
  const on = alarms.filter(({ off }) => !off).length;
  return (
    <>
      <ToolButton icon={Bell} label="Alarms" disabled={!isSetUp} onClick={show}>
        {alarms.length > 0 && (
          <span className="tool-count numeric">
            {on}
            <span className="visually-hidden"> on</span>
          </span>
        )}
      </ToolButton>
      {open === 'list' && <AlarmList onClose={() => setOpen(null)} />}
      {open === 'first' && <AlarmEditor onClose={() => setOpen(null)} />}
    </>
  );
}
