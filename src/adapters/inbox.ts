/** What has come from a device unasked, and a way to wait for more. */
import { Bell } from '../common/bell.js';

/** Beyond this many, the oldest are forgotten. */
export const MAX_INBOX_ITEMS = 2000;

export class Inbox<Item> {
  private readonly items: Item[] = [];
  private forgotten = 0;
  private readonly news: Bell;

  constructor(private readonly signal: AbortSignal) {
    this.news = new Bell(signal);
  }

  /** A mark for {@link since}. */
  get count(): number {
    return this.forgotten + this.items.length;
  }

  add(item: Item): void {
    if (this.items.push(item) > MAX_INBOX_ITEMS) {
      this.items.shift();
      this.forgotten++;
    }
    this.wake();
  }

  clear(): void {
    this.forgotten += this.items.splice(0).length;
  }

  /** For a change to an item that is there already. */
  wake(): void {
    this.news.ring();
  }

  since(mark: number): Item[] {
    return this.items.slice(Math.max(0, mark - this.forgotten));
  }

  /** The first item since the mark that is wanted, as soon as there is one. */
  async awaitItem(
    mark: number,
    timeoutMs: number,
    isWanted: (item: Item) => boolean = () => true,
  ): Promise<Item | undefined> {
    const deadlineMs = performance.now() + timeoutMs;
    while (!this.since(mark).some(isWanted) && performance.now() < deadlineMs) {
      this.signal.throwIfAborted();
      await this.news.wait(deadlineMs - performance.now());
      this.signal.throwIfAborted();
    }
    return this.since(mark).find(isWanted);
  }
}
