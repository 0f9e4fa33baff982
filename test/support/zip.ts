import { deflateRawSync } from "node:zlib";
import crc32 from "crc-32";

function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value >>> 0, 0, size);
      return bytes;
    }),
  );
}

/** A zip archive as PKWARE's APPNOTE lays one out. `change` can falsify what it says of its files. */
export function zipOf(files, change = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const { flags = 0, method = 8, checksum = crc32.buf(bytes), size = bytes.length } = change;
    const facts = fields(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, checksum],
      [4, packed.length],
      [4, size],
      [2, name.length],
      [2, 0],
    );
    bodies.push(Buffer.concat([Buffer.from("PK\x03\x04"), facts, name, packed]));
    directory.push(
      Buffer.concat([Buffer.from("PK\x01\x02\x14\0"), facts, Buffer.alloc(10), fields([4, offset]), name]),
    );
    offset += bodies.at(-1).length;
  }
  const end = fields(
    [4, 0],
    [2, directory.length],
    [2, directory.length],
    [4, Buffer.concat(directory).length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...bodies, ...directory, Buffer.from("PK\x05\x06"), end]);
}
