import type { ReactNode } from 'react';
import type { ChannelInfo } from '../../src-shared/run/model';
import { Swatch } from '../controls/Swatch';
import { Tick, toggled } from '../controls/Tick';

interface ChannelPickerProps {
  channels: ChannelInfo[];
  chosen: string[];
  onChange(keys: string[]): void;
}

export function ChannelPicker({ channels, chosen, onChange }: ChannelPickerProps): ReactNode {
  const keys = channels.map(({ key }) => key);
  return (
    <fieldset className="export-channels">
      <legend>Channels</legend>
      <div className="export-channel-list panel">
        <Tick checked={chosen.length === keys.length} onChange={(all) => onChange(all ? keys : [])}>
          All channels
        </Tick>
        {channels.map(({ key, name, color }) => (
          <Tick key={key} checked={chosen.includes(key)} onChange={(on) => onChange(toggled(keys, chosen, key, on))}>
            <Swatch color={color} />
            <span className="ellipsis" title={name}>
              {name}
            </span>
          </Tick>
        ))}
      </div>
    </fieldset>
  );
}
