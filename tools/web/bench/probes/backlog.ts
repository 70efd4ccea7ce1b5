/** What waits for the page's next update. While the page is hidden, only the latest is kept. */
export class Backlog<Item> {
  private items: Item[] = [];

  constructor(private readonly capacity: number) {}

  add(item: Item): void {
    if (this.items.push(item) > 2 * this.capacity) this.items = this.items.slice(-this.capacity);
  }

  take(): Item[] {
    return this.items.splice(0);
  }
}
