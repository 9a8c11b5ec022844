import { serve } from '../../thread';
import { RUN_FILES } from './files';

serve(RUN_FILES);
