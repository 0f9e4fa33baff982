import zlib from "node:zlib";
import crc32 from "crc-32";

/**
 * The zip writer under exceljs sums every byte with `crc-32`, in JavaScript. From 20.15 on, Node gives the same sum
 * faster, and exceljs has no way to ask for that.
 */
export function useQuickCrc(): void {
  if (typeof zlib.crc32 !== "function") return;
  const inJavaScript = crc32.buf;
  // For no bytes, some versions of Node give 0 in place of the seed.
  Object.assign(crc32, {
    buf: (bytes: number[] | Uint8Array, seed = 0) =>
      bytes instanceof Uint8Array && bytes.length > 0 ? zlib.crc32(bytes, seed >>> 0) | 0 : inJavaScript(bytes, seed),
  });
}
