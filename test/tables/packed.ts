// Workbooks and Parquet files, written by other libraries than those that read them.
import { parquetWriteBuffer } from "hyparquet-writer";
import writeExcelFile from "write-excel-file/node";

type Cell = string | number | null | { value: number | Date; format: string };

export function workbookOf(sheets: Record<string, Cell[][]>): Promise<Buffer> {
  return writeExcelFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
}

/** The cells of a plain CSV file, with its numbers as numbers. */
export const cellsOf = (text: string): (string | number)[][] =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(",").map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell)));

export function parquetOf([names, ...rows]: (string | number)[][]): Buffer {
  const columnData = names.map((name, i) => ({ name: String(name), data: rows.map((cells) => cells[i]) }));
  return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 64 }));
}
