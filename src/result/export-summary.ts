export interface ExportSummary {
  file: string;
  format: "LDIF" | "CSV" | "XLSX";
  entries: number;
  changes: number;
}
