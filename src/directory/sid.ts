import { bytesFromHex } from "../common/text.js";

const TEXT = /^S-1-\d{1,15}(?:-\d{1,10}){1,15}$/;

/** A revision, a count, a big-endian authority of six bytes, and that many little-endian numbers. */
export function sidFromBytes(bytes: Uint8Array): string | null {
  const parts = bytes[1] ?? 0;
  if (bytes[0] !== 1 || parts === 0 || bytes.length !== 8 + 4 * parts) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const numbers = Array.from({ length: parts }, (_, i) => view.getUint32(8 + 4 * i, true));
  return ["S-1", view.getUint16(2) * 2 ** 32 + view.getUint32(4), ...numbers].join("-");
}

/** As text, as base64, or as csvde's hex. */
export function parseSid(value: string): string | null {
  const text = value.trim();
  if (TEXT.test(text)) return text;
  if (/^X'(?:[0-9a-f]{2}){12,68}'$/i.test(text)) return sidFromBytes(bytesFromHex(text.slice(2, -1)));
  if (text.length % 4 !== 0 || !/^AQ[A-Za-z0-9+/]{14,90}={0,2}$/.test(text)) return null;
  return sidFromBytes(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
}
