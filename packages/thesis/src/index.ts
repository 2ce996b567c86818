export type { Cell, Status } from './compare.js';
export {
  type Heading,
  listTables,
  reproduce,
  type ReproducedTable,
  type ReproduceOptions,
} from './reproduce.js';
