import { COLD_JUNCTION_COLOR, traceColor } from '../../../src-shared/run/colors';
import { DAY } from '../../../src-shared/time/duration';
import { COLD_JUNCTION, isInputType } from '../../../src-shared/thermocouples/inputs';
import { channelKey, type ChannelInfo } from '../../../src-shared/run/model';
import { defaultName } from '../../../src-shared/run/channels';
import { isTimeZone } from '../local-time';

type Fields = Record<string, unknown>;

export interface CaptureChannel {
  serial: string;
  identifier: string;
  intervalMs: number;
  /** It was switched on, and so should have samples. */
  enabled: boolean;
  info: ChannelInfo;
}

export interface CaptureMetadata {
  start: number | null;
  timeZone: string | undefined;
  /** In the order that PicoLog shows them. */
  channels: CaptureChannel[];
  /** The kinds of thing in it whose layout is not known. */
  extras: string[];
}

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');
const listOf = (value: unknown): unknown[] => {
  const items = Array.isArray(value) ? value : fieldsOf(value).items;
  return Array.isArray(items) ? items : [];
};

function inOrder(items: unknown[]): Fields[] {
  const orderOf = ({ order }: Fields): number => (typeof order === 'number' ? order : Number.MAX_SAFE_INTEGER);
  return items.map(fieldsOf).sort((a, b) => orderOf(a) - orderOf(b));
}

function channelOf(fields: Fields, device: Fields): CaptureChannel[] {
  const identifier = textOf(fields.channelIdentifier);
  const intervalMs = Number(fieldsOf(fields.captureConfig).interval);
  if (!identifier || !Number.isInteger(intervalMs) || intervalMs < 1 || intervalMs > 366 * DAY) return [];
  const serial = textOf(fields.deviceSerial) || textOf(device.serialInternal);
  const number = /^ch([1-9]\d?)$/.exec(identifier)?.[1];
  const input = identifier === 'cold-junction' ? COLD_JUNCTION : number ? Number(number) : undefined;
  const kind = textOf(fields.input);
  const type = /^thermo-(\w)$/.exec(kind)?.[1]!.toUpperCase() ?? '';
  const isTemperature =
    input === COLD_JUNCTION || kind.startsWith('thermo') || (!kind && fields.channelType === 'thermocouple');
  const info: ChannelInfo = {
    key: input === undefined ? `${serial}:${identifier}` : channelKey(serial, input),
    name: textOf(fields.description) || (input === undefined ? identifier : defaultName(input)),
    // PicoLog's own colours, such as pure blue and yellow, do not show on both of our backgrounds.
    color: input === COLD_JUNCTION ? COLD_JUNCTION_COLOR : traceColor((input ?? 1) - 1),
    input,
    ...(isInputType(type) && { type }),
    ...(isTemperature ? { unit: '°C', quantity: 'temperature' } : { unit: '', quantity: 'other' }),
  };
  return [{ serial, identifier, intervalMs, enabled: fields.enabled === true, info }];
}

/** Takes what it can use: the fields differ between versions of PicoLog and between loggers. */
export function parseMetadata(json: unknown): CaptureMetadata {
  const metadata = fieldsOf(json);
  const start = Date.parse(textOf(metadata.startDate));
  const timeZone = textOf(metadata.timezone);
  return {
    start: start >= 0 ? start : null,
    timeZone: isTimeZone(timeZone) ? timeZone : undefined,
    channels: inOrder(listOf(metadata.devices)).flatMap((device) =>
      inOrder(Object.values(device).flat()).flatMap((fields) => channelOf(fields, device)),
    ),
    extras: ['alarms', 'annotations', 'labels'].filter((name) => listOf(metadata[name]).length > 0),
  };
}
