import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { FileInfo, Storage } from "../../hal/storage";
import { Page } from "./page";
import {
  addHeader,
  addPoint,
  ENDING,
  LONGEST_POINT,
  nameFile,
  TRACK_PAGE_BYTES,
} from "./track-format";
import { TrackMender } from "./track-mender";
import { addDate, addTimeOfDay, isKnownTime } from "./utc";

/** Records tracks as GPX 1.1 files, each of which is whole after every point. For one task. */
@final
export class TrackRecorder {
  /** The file that is being written, or was last. */
  readonly fileName: Text = new Text(48);
  private recording: bool = false;
  private points: i32 = 0;
  /** Where the ending starts, and the next point will. */
  private end: i64 = 0;
  /** Whether a failed write has yet to be undone. */
  private isTorn: bool = false;
  private mustBreak: bool = false;
  private line: Text = new Text(LONGEST_POINT);
  private info: FileInfo = new FileInfo();
  private page: Page;
  private mender: TrackMender;

  constructor(private storage: Storage) {
    const page = new Page(TRACK_PAGE_BYTES);
    this.page = page;
    this.mender = new TrackMender(storage, page);
  }

  get isRecording(): bool {
    return this.recording;
  }

  /** The points in `fileName`. */
  get pointCount(): i32 {
    return this.points;
  }

  /** How many files the last `repair` mended. */
  get repairedCount(): i32 {
    return this.mender.repairedCount;
  }

  /** Mends each track that was cut in mid-write. Call it at every start. `Busy` while recording. */
  repair(): Status {
    return this.recording ? Status.Busy : this.mender.mendAll();
  }

  /**
   * Begins a new file, such as `track-2026-03-01-120000.gpx`, with `_2` and so on if that name is
   * taken. The time is also the track's title, unless one is given. A title keeps 64 characters.
   */
  start(utcMs: i64, title: string = ""): Status {
    if (this.recording) return Status.Busy;
    this.points = 0;
    let status = Status.Ok;
    for (let copy = 1; status == Status.Ok; copy++) {
      nameFile(this.fileName, utcMs, copy);
      status = this.storage.measure(this.fileName.toString(), this.info);
    }
    if (status != Status.NotFound) return status;
    if (title.length == 0 && isKnownTime(utcMs)) {
      const date = addDate(this.line.clear(), utcMs).add(" ");
      title = addTimeOfDay(date, utcMs, ":").add(" UTC").toString();
    }
    const name = this.fileName.toString();
    this.end = addHeader(this.page.clear(), title).length;
    status = this.page.add(ENDING).write(this.storage, name, 0);
    if (status != Status.Ok) this.storage.remove(name);
    this.recording = status == Status.Ok;
    this.isTorn = this.mustBreak = false;
    return status;
  }

  /**
   * Stores a point, to 7 decimals and 0.1 m, before it returns. An elevation of NaN or a time of 0
   * is left out. After a failure the point is not in the track, and recording can go on.
   */
  add(latitude: f64, longitude: f64, elevationM: f64, utcMs: i64): Status {
    if (!this.recording) return Status.Closed;
    if (!(abs(latitude) <= 90 && abs(longitude) <= 180)) return Status.InvalidArgument;
    let status = this.undo();
    if (status != Status.Ok) return status;
    const line = addPoint(
      this.line.clear(),
      this.mustBreak,
      latitude,
      longitude,
      elevationM,
      utcMs,
    );
    const page = this.page.clear().add(line.toString()).add(ENDING);
    status = page.write(this.storage, this.fileName.toString(), this.end);
    if (status != Status.Ok) {
      this.isTorn = true;
      this.undo();
      return status;
    }
    this.end += line.length;
    this.points++;
    this.mustBreak = false;
    return Status.Ok;
  }

  /** The next point begins a new segment, as after a lost fix. */
  breakSegment(): void {
    this.mustBreak = this.points > 0;
  }

  /** Recording ends even if this fails. The file is then left to `repair`. */
  stop(): Status {
    if (!this.recording) return Status.Ok;
    this.recording = false;
    return this.undo();
  }

  private undo(): Status {
    if (!this.isTorn) return Status.Ok;
    const status = this.mender.seal(this.fileName.toString(), this.end);
    this.isTorn = status != Status.Ok;
    return status;
  }
}
