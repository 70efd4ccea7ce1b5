// A sample as one line of JSON, the same as `--format jsonl` gives on the host.

import { Text } from "../base/text";
import {
  Activity,
  activityConfidence,
  Axis,
  isDoubleTap,
  likeliestActivity,
  StabilityChange,
  stabilityOf,
  stepTotal,
  tapDirection,
  wasShaken,
} from "../drivers/bno08x/results";
import { RVC_INTENT_SLOT } from "../drivers/bno08x/rvc/decoder";
import { NO_ACCURACY, Sample, SampleFlag } from "../sensing/sample";
import { exactValue, MICROSECONDS_MARK, valuePattern } from "../sensing/patterns";
import { Sensor, sensorName } from "../sensing/sensor";

/** A `Text` of this capacity holds any sample. */
export const SAMPLE_JSON_CAPACITY = 640;

const STABILITY_NAMES = "unknown onTable stationary stable moving";
const ACTIVITY_NAMES = "unknown inVehicle onBicycle onFoot still tilting walking running onStairs";
const QUOTE = 0x22;
const LOWER_X = 0x78;

/** Adds one of the words in `names`, in quotes. The first stands in for any that it lacks. */
function addName(text: Text, names: string, choice: i32): Text {
  const start = text.character(QUOTE).length;
  for (let index = 0, word = 0; index < names.length; index++) {
    const code = names.charCodeAt(index);
    if (code == 0x20) word++;
    else if (word == choice) text.character(code);
  }
  return (text.length == start ? text.add("unknown") : text).character(QUOTE);
}

function addAxis(text: Text, axis: Axis): Text {
  return text
    .character(QUOTE)
    .character(LOWER_X + axis)
    .character(QUOTE);
}

function addFlag(text: Text, key: string, flag: bool): void {
  text.add(key).add(flag ? "true" : "false");
}

function addOptional(text: Text, key: string, isKnown: bool, value: i64): void {
  text.add(key);
  if (isKnown) text.integer(value);
  else text.add("null");
}

function addActivities(text: Text, sample: Sample): void {
  addName(text.add('"activity":'), ACTIVITY_NAMES, likeliestActivity(sample)).add(
    ',"confidence":{',
  );
  for (let activity = 0; activity <= Activity.OnStairs; activity++) {
    const percent = activityConfidence(sample, activity);
    if (percent < 0) break;
    addName(text.add(activity == 0 ? "" : ","), ACTIVITY_NAMES, activity)
      .add(":")
      .integer(percent);
  }
  text.add("}");
}

function addShakes(text: Text, sample: Sample): void {
  const start = text.add('"axes":[').length;
  for (let axis = 0; axis <= Axis.Z; axis++) {
    if (wasShaken(sample, axis)) addAxis(text.add(text.length == start ? "" : ","), axis);
  }
  text.add("]");
}

function beginDetails(text: Text): Text {
  return text.add('},"details":{');
}

/** What the numbers of an event report mean. */
function addDetails(text: Text, sample: Sample): void {
  switch (sample.sensor) {
    case Sensor.TapDetector:
      beginDetails(text);
      for (let axis = 0; axis <= Axis.Z; axis++)
        addAxis(text, axis).add(":").integer(tapDirection(sample, axis)).add(",");
      return addFlag(text, '"double":', isDoubleTap(sample));
    case Sensor.ShakeDetector:
      return addShakes(beginDetails(text), sample);
    case Sensor.StepCounter:
      return addOptional(beginDetails(text), '"total":', true, stepTotal(sample));
    case Sensor.StabilityClassifier:
      addName(beginDetails(text).add('"state":'), STABILITY_NAMES, stabilityOf(sample));
      return;
    case Sensor.StabilityDetector:
      return addFlag(
        beginDetails(text),
        '"stable":',
        ((<i32>sample.x) & StabilityChange.BecameStable) != 0,
      );
    case Sensor.SignificantMotion:
      return addFlag(beginDetails(text), '"detected":', sample.x != 0);
    case Sensor.ActivityClassifier:
      return addActivities(beginDetails(text), sample);
    case Sensor.Rvc:
      beginDetails(text)
        .add('"yawFrom":"start","motionIntent":')
        .number(sample.value(RVC_INTENT_SLOT));
      text.add(',"motionRequest":').number(sample.value(RVC_INTENT_SLOT + 1));
  }
}

/** Adds a sample to `text` as one JSON object, and returns `text`. */
export function addSampleJson(text: Text, sample: Sample): Text {
  const sensor = sample.sensor;
  const flags = sample.flags;
  text.add('{"sensor":"').add(sensorName(sensor));
  addOptional(
    text,
    '","reportId":',
    sensor != Sensor.Rvc && !(flags & SampleFlag.NoReport),
    sensor,
  );
  addOptional(text, ',"timeUs":', !(flags & SampleFlag.Untimed), sample.timeUs);
  addOptional(text, ',"sequence":', !(flags & SampleFlag.Unnumbered), sample.sequence);
  addOptional(text, ',"accuracy":', sample.accuracy != NO_ACCURACY, sample.accuracy);
  text.add(',"values":{');
  const pattern = valuePattern(sensor);
  for (let index = 0; index < pattern.length; index++) {
    const code = pattern.charCodeAt(index);
    if (code > MICROSECONDS_MARK) text.character(code);
    else if (code == MICROSECONDS_MARK) text.integer(sample.microseconds);
    else text.number(exactValue(sensor, code, sample.value(code)));
  }
  addDetails(text, sample);
  return text.add(sample.isSuspect ? '},"suspect":true}' : "}}");
}
