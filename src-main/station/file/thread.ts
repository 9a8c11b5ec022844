import { serve } from '../../thread';
import { FileService } from './file-service';

serve(new FileService());
