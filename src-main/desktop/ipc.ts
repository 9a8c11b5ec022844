import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import { Tc08Error } from '../../src-shared/basics/errors';
import {
  REQUESTS,
  type CheckedArgs,
  type Outcome,
  type Pushes,
  type Reply,
  type RequestName,
} from '../../src-shared/ipc/contract';
import { PUSH_CHANNEL, REQUEST_CHANNEL } from '../../src-shared/ipc/names';
import { describeIssues } from '../../src-shared/settings/schema';
import type { Log } from '../log';
import { failureOf } from '../thread';
import { isAppUrl } from './security';
import type { Windows } from './windows';

type Handler<Name extends RequestName> = (args: CheckedArgs<Name>) => Reply<Name> | Promise<Reply<Name>>;

/** The main process's end of the contract. Every request's sender and arguments are checked here. */
export class Ipc {
  private readonly handlers = new Map<string, (args: never) => unknown>();

  constructor(
    private readonly windows: Windows,
    private readonly log: Log,
  ) {
    ipcMain.handle(REQUEST_CHANNEL, (event, name: string, args: unknown) => this.answer(event, name, args));
  }

  handle<Name extends RequestName>(name: Name, handler: Handler<Name>): void {
    this.handlers.set(name, handler);
  }

  push<Name extends keyof Pushes>(name: Name, payload: Pushes[Name]): void {
    for (const contents of this.windows.contents) if (!contents.isCrashed()) contents.send(PUSH_CHANNEL, name, payload);
  }

  private async answer(
    { sender, senderFrame }: IpcMainInvokeEvent,
    name: string,
    args: unknown,
  ): Promise<Outcome<unknown>> {
    try {
      const handler = this.handlers.get(name);
      const trusted =
        this.windows.contents.includes(sender) && senderFrame === sender.mainFrame && isAppUrl(senderFrame.url);
      if (!trusted || !handler) throw new Tc08Error('refused', 'The request was refused.');
      const checked = REQUESTS[name as RequestName].args.safeParse(args);
      if (!checked.success) throw new Tc08Error('bad-request', describeIssues(checked.error));
      return { value: await handler(checked.data as never) };
    } catch (error) {
      this.log.error(`Request ${name}`, error);
      return { failure: failureOf(error) };
    }
  }
}
