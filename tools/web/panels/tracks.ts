// The tracks on the card, newest first.

import { byId, make, makeButton, setText } from "../dom.js";
import type { TrackFile } from "../messages.js";

/** A recorded track is named after its start, in UTC. */
function titleOf(name: string): string {
  const dated = /^track-(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d)(_\d+)?\.gpx$/;
  return name.replace(dated, "$1 $2:$3:$4 UTC$5").replace(/^track-|\.gpx$/g, "");
}

interface TrackRow {
  item: HTMLElement;
  update(file: TrackFile): void;
}

export class TracksPanel {
  private readonly list = byId("tracks", HTMLElement);
  /** Rows are kept from one listing to the next, so that the focus is too. */
  private readonly rows = new Map<string, TrackRow>();

  constructor(private readonly ask: (kind: "readTrack" | "removeTrack", name: string) => void) {}

  show(files: TrackFile[]): void {
    const names = new Set(files.map(({ name }) => name));
    for (const [name, { item }] of this.rows) {
      if (names.has(name)) continue;
      item.remove();
      this.rows.delete(name);
    }
    files.forEach((file, index) => {
      const row = this.rows.get(file.name) ?? this.makeRow(file.name);
      const there = this.list.children.item(index);
      if (there !== row.item) this.list.insertBefore(row.item, there);
      row.update(file);
    });
    byId("no-tracks", HTMLElement).hidden = files.length > 0;
  }

  private makeRow(name: string): TrackRow {
    const title = Object.assign(make("span", "name", titleOf(name)), { title: name });
    const size = make("span", "hint");
    const save = makeButton("Download", () => this.ask("readTrack", name), `Download ${name}`);
    const remove = makeButton(
      "×",
      () => confirm(`Delete ${name} for good?`) && this.ask("removeTrack", name),
      `Delete ${name}`,
    );
    const row = {
      item: make("li", "row", title, size, save, remove),
      update: ({ sizeBytes, isOpen }: TrackFile) => {
        setText(size, `${(sizeBytes / 1000).toFixed(1)} kB`);
        size.classList.toggle("lamp", isOpen);
        remove.disabled = isOpen;
        size.title = remove.title = isOpen ? "This track is being recorded" : "";
      },
    };
    this.rows.set(name, row);
    return row;
  }
}
