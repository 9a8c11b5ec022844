import '../theme.css';
import '../controls/controls.css';
import './help.css';
import { createRoot } from 'react-dom/client';
import { Help } from './Help';
import { loadManual } from './manual';

void loadManual().then((manual) => createRoot(document.getElementById('root')!).render(<Help manual={manual} />));
