import { fileReads } from '../../jobs/reader';
import { serve } from '../../thread';
import { WINDOW_READS } from './reads';

serve(fileReads(WINDOW_READS));
