export function localDate(time: Date): string {
  return localTime(time).slice(0, 10);
}

export function localTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString();
}
