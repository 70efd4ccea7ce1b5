// The one task that touches the card, so that a slow or failing card holds up nothing else.

import {
  delay,
  FileInfo,
  FOREVER,
  GpsFix,
  ms,
  now,
  print,
  RecordRing,
  seconds,
  Semaphore,
  setting,
  SettingsFile,
  Status,
  statusName,
  Storage,
  TrackRecorder,
} from "tickwork/assembly";
import { Change, Health, Tracker } from "../model/tracker";
import { Worker } from "./worker";

const SETTINGS_FILE = "tracker.settings";
/** An empty file that is there from Record to Stop, and so tells the next start of a power cut. */
const RECORDING_FILE = "tracker.recording";
/** Written and removed, to see whether a card has room for a new track again. */
const PROBE_FILE = "tracker.probe";
const PROBE_BYTES = 512;
const RETRY_PERIOD_US = seconds(1);
const WAITING_POINTS = 16;
/** Fixes do not come exactly on the second. */
const INTERVAL_SLACK_US = ms(300);
const LONGEST_SETTLING_US = seconds(3);
const NEVER: i64 = i64.MIN_VALUE;


@unmanaged
class Point {
  latitude: f64 = 0;
  longitude: f64 = 0;
  elevationM: f64 = 0;
  utcMs: i64 = 0;
  followsGap: bool = false;
}

/** Of the settings file: it is the file and not the card, so trying again would not help. */
function isFileAtFault(status: Status): bool {
  return status == Status.BadReply || status == Status.Unsupported || status == Status.TooLarge;
}

export class CardTask extends Worker {
  health: Health = Health.Missing;
  /** Whether a track is wanted. Its file begins with the first fix. */
  isRecording: bool = false;
  /** Whether the card has ended a recording, and no other has been asked for since. */
  wasStopped: bool = false;
  /** How many tracks were mended at start-up. */
  repairedCount: i32 = 0;
  readonly points: RecordRing<Point> = new RecordRing<Point>(WAITING_POINTS);
  recorder: TrackRecorder | null = null;
  private settings: SettingsFile | null = null;
  private chores: Semaphore = new Semaphore();
  private isBusy: bool = false;
  private mustStop: bool = false;
  private mustSave: bool = false;
  private mustLoad: bool = true;
  private mustRepair: bool = true;
  /** Whether the card has `RECORDING_FILE`. */
  private isMarked: bool = false;
  /** Until the user has started or stopped a recording, or the card has said whether to go on. */
  private mayResume: bool = true;
  private info: FileInfo = new FileInfo();
  private probe: StaticArray<u8> = new StaticArray<u8>(PROBE_BYTES);
  /** The latest fix. */
  private offered: Point = new Point();
  private taken: Point = new Point();
  private isOfferedQueued: bool = true;
  /** When the last point was queued. The next is due at once if this is `NEVER`. */
  private queuedUs: i64 = NEVER;

  constructor(
    private tracker: Tracker,
    private storage: Storage | null,
  ) {
    super();
    if (storage) {
      this.recorder = new TrackRecorder(storage);
      this.settings = new SettingsFile(storage, SETTINGS_FILE);
      this.health = Health.Starting;
      this.isRecording = setting("record") != 0;
    }
  }

  /** The points in the track that is being written. */
  get pointCount(): i32 {
    const recorder = this.recorder;
    return recorder && recorder.isRecording ? <i32>recorder.pointCount : 0;
  }

  /** Returns false if there is no card to record on. */
  record(isOn: bool): bool {
    if (this.health == Health.Missing) return !isOn;
    this.mayResume = this.wasStopped = false;
    if (isOn == this.isRecording) return true;
    this.isRecording = isOn;
    if (isOn) {
      this.queuedUs = NEVER;
      this.tracker.trail.clear();
      const fix = this.tracker.fix;
      if (fix.isValid) this.tracker.trail.add(fix.latitude, fix.longitude);
      if (fix.isValid) this.offer(fix);
    } else {
      this.queueOffered();
      this.mustStop = true;
    }
    this.request();
    return true;
  }

  /** Records a valid fix if one is due, and otherwise keeps it in case it is the last. */
  offer(fix: GpsFix): void {
    if (!this.isRecording) return;
    const point = this.offered;
    point.latitude = fix.latitude;
    point.longitude = fix.longitude;
    point.elevationM = fix.altitudeM;
    point.utcMs = fix.utcMs;
    this.isOfferedQueued = false;
    const intervalUs = seconds(this.tracker.options.intervalSeconds.value);
    if (now() >= this.queuedUs + intervalUs - INTERVAL_SLACK_US) this.queueOffered();
  }

  /** The segment ends where the fix was lost. */
  breakSegment(): void {
    this.queueOffered();
    this.offered.followsGap = true;
    this.queuedUs = NEVER;
  }

  saveSettings(): void {
    this.mustSave = true;
    this.request();
  }

  /** Waits, though not for long, until all that has been asked for is on the card. */
  settle(): void {
    const deadlineUs = now() + LONGEST_SETTLING_US;
    while (this.isBusy && now() < deadlineUs) delay(ms(1));
  }

  run(): void {
    const storage = this.storage;
    const recorder = this.recorder;
    const settings = this.settings;
    if (!storage || !recorder || !settings) return print("there is no card: nothing will be saved");
    this.isBusy = true;
    while (true) {
      this.catchUp(storage, recorder, settings);
      while (this.points.pop(this.taken) == Status.Ok) this.write(recorder, this.taken);
      if (this.mustStop) this.stop(recorder);
      this.isBusy = this.chores.count > 0;
      const isBehind = this.isUnwell || this.mustSave || this.isMarked != this.isRecording;
      const isRetry = this.chores.take(isBehind ? RETRY_PERIOD_US : FOREVER) != Status.Ok;
      if (isRetry && this.isUnwell) this.tryCard(storage);
    }
  }

  private get isUnwell(): bool {
    return this.health == Health.Full || this.health == Health.Failed;
  }

  private request(): void {
    this.isBusy = this.health != Health.Missing;
    this.chores.give();
  }

  private queueOffered(): void {
    if (this.isOfferedQueued) return;
    this.isOfferedQueued = true;
    if (this.points.push(this.offered) == Status.Ok) this.offered.followsGap = false;
    this.queuedUs = now();
    this.request();
  }

  /** Does all that is due but the points. What fails stays due. */
  private catchUp(storage: Storage, recorder: TrackRecorder, settings: SettingsFile): void {
    if (this.mustLoad) this.load(settings);
    if (this.mustRepair && !recorder.isRecording) this.repair(storage, recorder);
    if (this.mustSave) this.save(settings);
    if (this.isMarked != this.isRecording) this.mark(storage);
  }

  private tryCard(storage: Storage): void {
    const status = storage.write(PROBE_FILE, 0, this.probe);
    if (storage.remove(PROBE_FILE) != Status.Ok || status != Status.Ok || this.mustSave) return;
    this.check(Status.Ok, "");
  }

  private load(settings: SettingsFile): void {
    const status = settings.load();
    const isRead = status == Status.Ok || status == Status.NotFound;
    if (!isRead && this.health == Health.Starting)
      print(this.line("the settings cannot be read: ").add(statusName(status)));
    this.mustLoad = !isRead && !isFileAtFault(status);
    this.tracker.options.readFrom(settings);
  }

  private save(settings: SettingsFile): void {
    this.mustSave = false;
    // Defaults must not take the place of settings that have yet to be read.
    if (!this.mustLoad) this.tracker.options.writeTo(settings);
    const status = this.mustLoad ? Status.BusFault : settings.save();
    if (isFileAtFault(status)) {
      this.tracker.announce("Not saved");
      print(this.line("the settings are not saved: ").add(statusName(status)));
    } else if (!this.check(status, "the settings are not saved")) {
      this.mustSave = true;
    }
  }

  private repair(storage: Storage, recorder: TrackRecorder): void {
    const status = storage.measure(RECORDING_FILE, this.info);
    this.mustRepair = status != Status.Ok && status != Status.NotFound;
    this.check(this.mustRepair ? status : recorder.repair(), "the tracks are not checked");
    if (this.mustRepair) return;
    const count = (this.repairedCount = recorder.repairedCount);
    const line = this.line("repaired ").integer(count);
    line.add(count == 1 ? " track that was cut short" : " tracks that were cut short");
    if (count > 0) print(line);
    this.isMarked = status == Status.Ok;
    const resumes = this.isMarked && this.mayResume;
    this.mayResume = false;
    if (!resumes) return;
    this.record(true);
    this.tracker.announce("Recording again");
    print("a power cut interrupted the recording: it goes on in a new track");
  }

  /** An empty file fits on a full card, so that it can be written says nothing of the card's health. */
  private mark(storage: Storage): void {
    const isOn = this.isRecording;
    const status = isOn
      ? storage.write(RECORDING_FILE, 0, this.probe, 0)
      : storage.remove(RECORDING_FILE);
    if (status == Status.Ok) this.isMarked = isOn;
  }

  private write(recorder: TrackRecorder, point: Point): void {
    let status = Status.Ok;
    if (!recorder.isRecording) {
      status = recorder.start(point.utcMs);
      if (status == Status.Ok)
        print(this.line("recording started: ").add(recorder.fileName.toString()));
    } else if (point.followsGap) {
      recorder.breakSegment();
    }
    if (status == Status.Ok)
      status = recorder.add(point.latitude, point.longitude, point.elevationM, point.utcMs);
    if (this.check(status, "recording cannot go on", true)) return;
    this.isRecording = false;
    this.wasStopped = this.isOfferedQueued = true;
    this.request();
    this.points.clear();
    this.stop(recorder);
  }

  private stop(recorder: TrackRecorder): void {
    this.mustStop = false;
    if (!recorder.isRecording) return;
    const count = recorder.pointCount;
    const status = recorder.stop();
    if (status != Status.Ok) this.check(status, "the track is not closed", true);
    else if (!this.wasStopped) this.tracker.announce("Track saved");
    this.mustRepair = this.mustRepair || status != Status.Ok;
    const line = this.line("recording stopped: ").add(recorder.fileName.toString());
    line.add(", ").integer(count);
    print(line.add(count == 1 ? " point" : " points"));
    if (status == Status.Ok) print("the track is saved");
  }

  /** Notes how the card has answered, and returns whether all is well. A retry fails silently. */
  private check(status: Status, consequence: string, isNews: bool = false): bool {
    const isFull = status == Status.Full;
    const health = status == Status.Ok ? Health.Working : isFull ? Health.Full : Health.Failed;
    const hasChanged = health != this.health;
    if (hasChanged) this.tracker.changes.set(Change.Screen);
    if (status == Status.Ok && this.isUnwell) print("the card has recovered");
    this.health = health;
    if (status == Status.Ok || !(hasChanged || isNews)) return status == Status.Ok;
    const line = this.line(isFull ? "disk full" : "card failed");
    if (!isFull) line.add(" (").add(statusName(status)).add(")");
    print(line.add(": ").add(consequence));
    return false;
  }
}
