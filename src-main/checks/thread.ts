import { serve } from '../thread';
import { CheckService } from './service';

serve(new CheckService());
