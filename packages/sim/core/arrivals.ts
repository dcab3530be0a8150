/** The patients of a replication, in order of arrival. */
import { ArrivalKind, Column, MAX_ARRIVALS_AN_HOUR, NONE } from "../src/portable/instructions";
import { normalQuantile, poissonQuantile } from "../src/portable/quantiles";
import { DAY, HOUR, localAt, minuteOfWeek, origin } from "./clock";
import { dayFactors } from "./day-factors";
import { fraction, keyOf, randomBits, replicationKey, uniform } from "./random";
import { readFloat, readFloats, readInt, readInts, readList } from "./reader";
import { Patient } from "./thread";

/** Salts. */
enum Purpose {
  Count = 0x1b873593,
  Position = 0x2545f491,
  Gap = 0x3c6ef372,
  Day = 0x510e527f,
  Week = 0x6a09e667,
}

export abstract class Arrivals {
  /** When the next patient arrives, or Infinity. Set by `advance`. */
  time: f64 = 0;
  /** Two integers that name the next patient whatever the model and its parameters, and so fix their draws. */
  major: i32 = -1;
  minor: i32 = 0;

  abstract advance(): void;
  /** Writes what is known of the next patient into their record. */
  abstract describe(patient: Patient): void;
}

/** Pairs of column and label. */
export function applyPresets(presets: StaticArray<i32>, patient: Patient): void {
  for (let index = 0; index < presets.length; index += 2) patient.setLabel(presets[index], presets[index + 1]);
}

/** One more thing that replayed patients keep: an attribute, or the minutes of an interval. NONE is an unknown value. */
class ReplayedColumn {
  column: i32 = readInt();
  /** The model's label for each recorded one, or NONE to draw one. Empty for minutes. */
  labels: StaticArray<i32> = readInts();
  values: StaticArray<f64> = readFloats();

  copy(row: i32, patient: Patient): void {
    const value = this.values[row];
    if (this.labels.length === 0) patient.values[this.column] = value;
    else if (value >= 0) patient.setLabel(this.column, this.labels[i32(value)]);
  }
}

class Replayed extends Arrivals {
  /** The model's label for each recorded acuity, or NONE to draw one. */
  labels: StaticArray<i32> = readInts();
  times: StaticArray<f64> = readFloats();
  acuity: StaticArray<i32> = readInts();
  mode: StaticArray<i32> = readInts();
  extras: StaticArray<ReplayedColumn> = readList<ReplayedColumn>();
  row: i32 = -1;

  advance(): void {
    this.time = ++this.row < this.times.length ? this.times[this.row] : Infinity;
    const minute = i32(origin + this.time);
    this.minor = minute === this.major ? this.minor + 1 : 0;
    this.major = minute;
  }

  describe(patient: Patient): void {
    patient.recordedAcuity = this.acuity[this.row];
    patient.setLabel(Column.Acuity, this.labels[this.acuity[this.row]]);
    patient.setLabel(Column.Mode, this.mode[this.row]);
    for (let index = 0; index < this.extras.length; index++) this.extras[index].copy(this.row, patient);
  }
}

class ListedPatient {
  at: f64 = readFloat();
  presets: StaticArray<i32> = readInts();
}

class Listed extends Arrivals {
  patients: StaticArray<ListedPatient> = readList<ListedPatient>();

  advance(): void {
    this.time = ++this.major < this.patients.length ? this.patients[this.major].at : Infinity;
  }

  describe(patient: Patient): void {
    applyPresets(this.patients[this.major].presets, patient);
  }
}

class Stream {
  perHour: StaticArray<f64> = readFloats();
  presets: StaticArray<i32> = readInts();
  /** For paper 2's generator. */
  next: f64 = 0;
  drawn: i32 = 0;
}

/**
 * Paper 4's rate: the hour's own, times a normal factor for the day and a lognormal one for the week. The factors of the
 * date and the model's day factors multiply that.
 */
class Rates {
  streams: StaticArray<Stream> = readList<Stream>();
  daySd: f64 = readFloat();
  weekSd: f64 = readFloat();
  dayFactors: StaticArray<i32> = readInts();
  /** One for each local day from `firstDay` on, or none. */
  dateFactors: StaticArray<f64> = readFloats();
  firstDay: i32 = readInt();
  /** Nobody arrives from this time on. */
  end: f64 = readFloat();
  /** The time from which hours and gaps are numbered, so that a longer or a shorter warm-up changes no later patient. */
  hourZero: f64 = readFloat();
  day: i32 = i32.MIN_VALUE;
  factor: f64 = 1;
  extraFactor: f64 = 1;

  perHour(stream: i32, time: f64): f64 {
    const local = localAt(time);
    const day = i32(floor(local / DAY));
    if (day !== this.day) {
      const week = i32(floor(f64(day + 3) / 7));
      const variance = Math.log(1 + this.weekSd * this.weekSd);
      const weekScore = normalQuantile(uniform(replicationKey, Purpose.Week, week));
      const dayFactor = max(0.0, 1 + this.daySd * normalQuantile(uniform(replicationKey, Purpose.Day, day)));
      this.factor = dayFactor * Math.exp(sqrt(variance) * weekScore - variance / 2);
      this.extraFactor = this.dateFactors.length > 0 ? this.dateFactors[day - this.firstDay] : 1;
      for (let index = 0; index < this.dayFactors.length; index++) {
        this.extraFactor *= dayFactors[this.dayFactors[index]].on(day);
      }
      this.day = day;
    }
    const rate = this.streams[stream].perHour[i32(minuteOfWeek(local) / HOUR)] * this.factor;
    return min(rate * this.extraFactor, max(rate, f64(MAX_ARRIVALS_AN_HOUR)));
  }
}

/** A patient's `minor` is their stream in the bits above these, and their number within the hour in these. */
const STREAM_SHIFT = 20;
const POSITION_SHIFT: u64 = 32;

/**
 * An exact time-varying Poisson process, an hour at a time. Each hour has an endless list of candidate patients, and
 * the rate decides how many of them come. This is thinning in which a higher rate only ever adds patients.
 */
class Poisson extends Arrivals {
  rates: Rates = new Rates();
  /** The hour's patients in order: the position within the hour in the high half, and `minor` in the low. */
  hour: u64[] = [];
  taken: i32 = 0;
  /** Whole hours from the run's start to this one. */
  hoursRun: f64 = -1;

  advance(): void {
    while (this.taken === this.hour.length) {
      if (++this.hoursRun * HOUR >= this.rates.end) {
        this.time = Infinity;
        return;
      }
      this.fillHour();
    }
    const entry = this.hour[this.taken++];
    this.time = (this.hoursRun + fraction(u32(entry >> POSITION_SHIFT))) * HOUR;
    this.minor = i32(entry);
  }

  describe(patient: Patient): void {
    applyPresets(this.rates.streams[this.minor >> STREAM_SHIFT].presets, patient);
  }

  private fillHour(): void {
    const hour = this.hour;
    hour.length = this.taken = 0;
    this.major = i32(this.hoursRun - this.rates.hourZero / HOUR);
    for (let stream = 0; stream < this.rates.streams.length; stream++) {
      const key = keyOf(this.major, NONE - stream);
      const rate = this.rates.perHour(stream, this.hoursRun * HOUR);
      const coming = i32(poissonQuantile(uniform(key, Purpose.Count, 0), rate));
      for (let nth = 0; nth < coming; nth++) {
        const entry =
          (u64(randomBits(key, Purpose.Position, nth)) << POSITION_SHIFT) | u64((stream << STREAM_SHIFT) | nth);
        let index = hour.push(entry) - 1;
        for (; index > 0 && hour[index - 1] > entry; index--) hour[index] = hour[index - 1];
        hour[index] = entry;
      }
    }
  }
}

/** Gaps before `hourZero` are numbered from here, and the stream starts afresh when it gets there. */
const FIRST_EARLY_GAP = i32.MIN_VALUE;

/** Paper 2's generator: each gap is drawn at the rate of the stream's previous arrival, so it lags a changing rate. */
class PreviousRate extends Arrivals {
  rates: Rates = new Rates();

  constructor() {
    super();
    const rates = this.rates;
    for (let index = 0; index < rates.streams.length; index++) {
      const stream = rates.streams[index];
      stream.next = min(0.0, rates.hourZero);
      stream.drawn = rates.hourZero > 0 ? FIRST_EARLY_GAP : 0;
      do this.drawGap(index);
      while (stream.next < 0);
    }
  }

  advance(): void {
    const streams = this.rates.streams;
    let first = 0;
    for (let stream = 1; stream < streams.length; stream++) {
      if (streams[stream].next < streams[first].next) first = stream;
    }
    this.time = streams[first].next < this.rates.end ? streams[first].next : Infinity;
    this.major = streams[first].drawn;
    this.minor = first;
    this.drawGap(first);
  }

  describe(patient: Patient): void {
    applyPresets(this.rates.streams[this.minor].presets, patient);
  }

  /** An hour without arrivals would make the gap endless, so the gap is drawn from the next hour that has any. */
  private drawGap(index: i32): void {
    const rates = this.rates;
    const stream = rates.streams[index];
    let time = stream.next;
    while (time < rates.end && rates.perHour(index, time) === 0) time = (floor(time / HOUR) + 1) * HOUR;
    const gap = -Math.log(uniform(replicationKey, Purpose.Gap + index, stream.drawn++));
    stream.next = time < rates.end ? time + (gap * HOUR) / rates.perHour(index, time) : time;
    if (stream.drawn >= 0 || stream.next < rates.hourZero) return;
    stream.next = rates.hourZero;
    stream.drawn = 0;
    this.drawGap(index);
  }
}

export function readArrivals(): Arrivals {
  const kind = readInt();
  if (kind === ArrivalKind.Replayed) return new Replayed();
  if (kind === ArrivalKind.Listed) return new Listed();
  if (kind === ArrivalKind.Poisson) return new Poisson();
  return new PreviousRate();
}
