import type { FormatName } from '../../../src-shared/formats/export';
import type { Format } from '../format';
import { csv } from './csv';
import { hdf5 } from './hdf5';
import { picolog } from './picolog';
import { webPage } from './web-page';
import { xlsx } from './xlsx';

/** The PDF is not here: only the app can print it. */
export const WRITERS: Record<Exclude<FormatName, 'pdf'>, Format> = { csv, picolog, xlsx, hdf5, html: webPage };
