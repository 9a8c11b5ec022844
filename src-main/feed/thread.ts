import { fileReads } from '../jobs/reader';
import { serve } from '../thread';
import { FEED_READS } from './reads';

serve(fileReads(FEED_READS));
