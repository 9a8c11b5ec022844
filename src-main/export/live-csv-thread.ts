import { serve } from '../thread';
import { LiveCsvService } from './live-csv';

serve(new LiveCsvService());
