import './import.css';
import { useEffect, useState, type ReactNode } from 'react';
import type { ImportOptions } from '../../src-shared/formats/import';
import type { ImportDialog } from '../../src-shared/ipc/open';
import { request, usePush } from '../bridge';
import { DropTarget } from './DropTarget';
import { QuestionDialog } from './QuestionDialog';
import { DetailsDialog } from './DetailsDialog';
import { TableDialog } from './TableDialog';

export function ImportDialogs(): ReactNode {
  const [dialog, setDialog] = useState<ImportDialog | null>(null);
  usePush('import.dialog', setDialog);
  useEffect(() => void request('import.dialog').then(setDialog), []);
  const onAnswer = (options: ImportOptions | null): void => void request('import.answer', { id: dialog!.id, options });
  return (
    <>
      <DropTarget />
      {dialog && 'question' in dialog && <QuestionDialog key={dialog.id} {...dialog} onAnswer={onAnswer} />}
      {dialog && 'table' in dialog && <TableDialog key={dialog.id} {...dialog} onAnswer={onAnswer} />}
      {dialog && 'report' in dialog && <DetailsDialog key={dialog.id} {...dialog} onAnswer={onAnswer} />}
    </>
  );
}
