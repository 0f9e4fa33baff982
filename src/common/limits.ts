const MIB = 1024 * 1024;

/** What we are willing to read. Each is far above any real directory; docs/performance.md lists them. */
export const LIMITS = {
  ldifLineBytes: 16 * MIB,
  csvRowBytes: 32 * MIB,
  valueLength: MIB,
  recordBytes: 16 * MIB,
  memberBytes: 48 * MIB,
  changeRecordLines: 1_000_000,
  valuesPerAttribute: 10_000,
  columns: 4096,
  zipBytes: 256 * MIB,
  zipEntries: 65_535,
  zipNamesBytes: 16 * MIB,
  unpackedBytes: 4096 * MIB,
  unpackedRatio: 200,
  unpackedBytesAtAnyRatio: 64 * MIB,
  workbookUnpackedBytes: 2048 * MIB,
  workbookStrings: 50_000_000,
  xmlDepth: 64,
  jsonDepth: 200,
  domainListBytes: 16 * MIB,
  listedDomains: 100_000,
  licenceListBytes: 256 * MIB,
  licensedNames: 16_000_000,
  tenantItemBytes: 64 * MIB,
  tenantObjects: 5_000_000,
  planBytes: 256 * MIB,
  configBytes: 16 * MIB,
  filterLength: 100_000,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
