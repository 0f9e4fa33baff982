import { bytesFromHex } from "../common/text.js";

const DASHED = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Where each stored byte's two digits stand in the dashed text: the first three groups are little-endian. */
const TEXT_OFFSETS = [6, 4, 2, 0, 11, 9, 16, 14, 19, 21, 24, 26, 28, 30, 32, 34];
const HEX = "0123456789abcdef";

// Character codes, filled anew for each GUID. They give one flat string, where adding pieces would keep every piece.
const text = new Array<number>(36).fill("-".charCodeAt(0));
const stored = new Array<number>(16).fill(0);

export function guidFromBytes(bytes: Uint8Array): string | null {
  if (bytes.length !== 16) return null;
  TEXT_OFFSETS.forEach((offset, i) => {
    const byte = bytes[i] ?? 0;
    text[offset] = HEX.charCodeAt(byte >> 4);
    text[offset + 1] = HEX.charCodeAt(byte & 15);
  });
  return String.fromCharCode(...text);
}

/** Thirty-two bare digits are not accepted: tools write them in both byte orders. */
export function parseGuid(value: string): string | null {
  if (DASHED.test(value)) return value;
  const trimmed = value.trim();
  const dashed = trimmed.replace(/^\{(.*)\}$/, "$1").toLowerCase();
  if (DASHED.test(dashed)) return dashed;
  if (/^[A-Za-z0-9+/]{22}==$/.test(trimmed)) {
    return guidFromBytes(Uint8Array.from(atob(trimmed), (character) => character.charCodeAt(0)));
  }
  if (/^X'[0-9a-f]{32}'$/i.test(trimmed)) return guidFromBytes(bytesFromHex(trimmed.slice(2, -1)));
  if (/^[0-9a-f]{2}(?:[ -][0-9a-f]{2}){15}$/i.test(trimmed)) {
    return guidFromBytes(bytesFromHex(trimmed.replace(/[ -]/g, "")));
  }
  if (!/^\d{1,3}(?:[ ;,]\d{1,3}){15}$/.test(trimmed)) return null;
  const bytes = trimmed.split(/[ ;,]/).map(Number);
  return bytes.every((byte) => byte < 256) ? guidFromBytes(Uint8Array.from(bytes)) : null;
}

export function guidToBase64(guid: string): string {
  TEXT_OFFSETS.forEach((offset, i) => {
    stored[i] = (digit(guid.charCodeAt(offset)) << 4) | digit(guid.charCodeAt(offset + 1));
  });
  return btoa(String.fromCharCode(...stored));
}

function digit(code: number): number {
  return code > 57 ? code - 87 : code - 48;
}
