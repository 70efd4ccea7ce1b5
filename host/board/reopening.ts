const RETRY_MS = 250;

/**
 * Tries a lost device again and again. A driver that only listens, such as a GPS receiver's, makes
 * no call that would do so.
 */
export class Reopening {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    /** Whether the device is lost, and someone is listening. */
    private readonly isWanted: () => boolean,
    private readonly reopen: () => unknown,
  ) {}

  /** To be called whenever `isWanted` may have changed. */
  update(): void {
    if (this.isWanted()) {
      this.timer ??= setTimeout(() => void this.attempt(), RETRY_MS);
    } else {
      clearTimeout(this.timer);
      this.timer = undefined;
    }
  }

  private async attempt(): Promise<void> {
    try {
      if (this.isWanted()) await this.reopen();
    } catch {
      // It is still gone, or busy, or not yet given to its group.
    }
    this.timer = undefined;
    this.update();
  }
}
