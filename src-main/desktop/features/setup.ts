import { codeOf, messageOf } from '../../../src-shared/errors';
import type { DeviceList } from '../../../src-shared/ipc/setup';
import type { Discovery } from '../../acquisition/unit-pool';
import type { Feature } from '../desktop';

function explain({ units, error }: Discovery): DeviceList['problem'] {
  if (error)
    return {
      title: codeOf(error) === 'no-driver' ? 'No driver' : 'A unit could not be opened',
      text: messageOf(error),
    };
  if (units.length > 0) return null;
  return {
    title: 'No unit found',
    text: 'Plug the TC-08 in, close PicoLog and other programs that use it, then press Refresh.',
  };
}

/** The wizard's requests. */
export const setup: Feature = ({ session, ipc }) => {
  ipc.handle('setup.discover', async (converter) => {
    const discovery = await session.discover(converter, {
      onProgress: (progress) => ipc.push('setup.progress', progress),
    });
    return { units: discovery.units, problem: explain(discovery) };
  });
  ipc.handle('setup.apply', (settings) => session.configure(settings));
  ipc.handle('setup.cancel', () => session.endDiscovery());
};
