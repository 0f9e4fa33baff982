import ExcelJS from "exceljs";

export async function openWorkbook(path) {
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(path);
  const rows = (name) => {
    const [headers, ...rest] = workbook.getWorksheet(name).getSheetValues().slice(1);
    return rest.map((cells) => Object.fromEntries(headers.flatMap((header, i) => [[header, cells[i]]])));
  };
  const text = (name) => workbook.getWorksheet(name).getSheetValues().flat().join("\n");
  return { workbook, rows, text };
}
