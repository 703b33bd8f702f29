import type { Duration } from "@bufbuild/protobuf/wkt";

// Times and durations are in seconds. Clock times count from the start of the service day.
export const MINUTE = 60;
export const HOUR = 3600;

export function secondsOf(duration: Duration | undefined): number {
  return duration ? Number(duration.seconds) : 0;
}

/** Reads a time that the server accepts: "25:10:30", or as a timetable may, "07.05" or "7:05 PM". */
export function timeOf(text: string): number {
  const [dial = 0, minutes = 0, seconds = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  const hours = /[ap]/i.test(text) ? (dial % 12) + (/p/i.test(text) ? 12 : 0) : dial;
  return hours * HOUR + minutes * MINUTE + seconds;
}

/** Reads what a person types: "8:05", "08.05", "0805" or "8:05:30". */
export function parseTime(text: string): number | undefined {
  const parts = /^(\d{1,3})[:.]?([0-5]\d)(?:[:.]([0-5]\d))?$/.exec(text.trim());
  return parts ? timeOf([parts[1], parts[2], parts[3] ?? "0"].join(":")) : undefined;
}

const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, "0");

/** "08:05", without any seconds. */
export function formatMinute(time: number): string {
  return `${twoDigits(time / HOUR)}:${twoDigits((time % HOUR) / MINUTE)}`;
}

/** "08:05", or "08:05:30". */
export function formatTime(time: number): string {
  return formatMinute(time) + (time % MINUTE < 1 ? "" : `:${twoDigits(time % MINUTE)}`);
}

/** "45s", "4m 30s", "12m" or "7h 22m". From ten minutes on, it is rounded, and "120h" to the hour. */
export function formatDuration(seconds: number): string {
  if (seconds < MINUTE) return seconds === 0 ? "0m" : `${seconds}s`;
  if (seconds < 10 * MINUTE && seconds % MINUTE !== 0) {
    return `${Math.floor(seconds / MINUTE)}m ${twoDigits(seconds % MINUTE)}s`;
  }
  const minutes = Math.round(seconds / MINUTE);
  if (minutes >= 6000) return `${Math.round(minutes / 60).toLocaleString("en")}h`;
  return minutes < 60 ? `${minutes}m` : `${Math.floor(minutes / 60)}h ${twoDigits(minutes % 60)}m`;
}
