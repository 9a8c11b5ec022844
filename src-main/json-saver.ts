import { saveFile } from './files';
import { jsonText } from './settings-file';

/** Keeps a JSON file up to date in the background. Of several values that come while the disk is busy, the last counts. */
export class JsonSaver {
  private waiting: string | undefined;
  private saving: Promise<void> | undefined;
  private failing = false;

  /** `onError` hears of the first failure of a series. */
  constructor(
    private readonly path: string,
    private readonly onError: (error: unknown) => void,
  ) {}

  save(value: unknown): void {
    this.waiting = jsonText(value);
    this.saving ??= this.work();
  }

  async settled(): Promise<void> {
    await this.saving;
  }

  private async work(): Promise<void> {
    while (this.waiting !== undefined) {
      const text = this.waiting;
      this.waiting = undefined;
      try {
        await saveFile(this.path, text);
        this.failing = false;
      } catch (error) {
        if (!this.failing) this.onError(error);
        this.failing = true;
      }
    }
    this.saving = undefined;
  }
}
