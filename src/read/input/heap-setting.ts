/** The command that gives Node a heap with room for so many bytes. */
export function heapSetting(bytes: number): string {
  const megabytes = Math.max(4096, 2 ** Math.ceil(Math.log2((bytes * 1.5) / 2 ** 20)));
  const setting = `--max-old-space-size=${megabytes}`;
  return process.platform === "win32" ? `$env:NODE_OPTIONS="${setting}"` : `export NODE_OPTIONS=${setting}`;
}
