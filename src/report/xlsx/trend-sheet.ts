import type { RunTotals } from "../../result/history.js";
import type { Column, Sheet } from "./sheet.js";
import { column } from "./sheet.js";

export function trendSheet(trend: readonly RunTotals[]): Sheet<RunTotals> {
  const withBars = (header: string, name: "errors" | "warnings" | "infos", bars: string): Column<RunTotals> => ({
    ...column<RunTotals>(header, 28, (run) => run[name]),
    bars,
  });
  return {
    name: "Trend",
    rows: trend,
    empty: "",
    columns: [
      column("Run", 12, ({ date }) => date),
      withBars("Errors", "errors", "FFE06666"),
      withBars("Warnings", "warnings", "FFF1C232"),
      withBars("Info", "infos", "FF638EC6"),
      column("Accepted", 12, ({ accepted }) => accepted),
      column("Deletions", 12, ({ deletions }) => deletions),
      column("Objects in scope", 19, ({ objects }) => objects),
    ],
  };
}
