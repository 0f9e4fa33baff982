export function localDate(time: Date): string {
  return localTime(time).slice(0, 10);
}

/** As 2026-12-20-093000, which every file system takes. */
export function fileTime(time: Date): string {
  return localTime(time).slice(0, 19).replace("T", "-").replaceAll(":", "");
}

function localTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString();
}
