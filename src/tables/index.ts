// The readers. They take bytes or text, so they work in a browser too.
export type { DateOrder } from "./dates.js";
export type { FileContents } from "./decode.js";
export { TableError } from "./errors.js";
export {
  readEventLossTable,
  readEventLossTableWithReport,
  type EventLossTable,
  type EventLossTableOptions,
} from "./event-loss-table.js";
export { tableKind } from "./kind.js";
export { readLosses, type Losses, type LossesOptions } from "./losses.js";
export type { ColumnChoice, TableOptions, Where } from "./options.js";
export { readPeriodLossTable, type PeriodLossTable, type PeriodLossTableOptions } from "./period-loss-table.js";
export { applyEventLayer, rankedLoss, type PeriodEvents, type PeriodLosses } from "./period-losses.js";
export type { RowGroup, TableReport } from "./report.js";
export { readSeries, type SeriesOptions, type SeriesTable } from "./series.js";
export type { FileBlocks, TableFile } from "./source.js";
