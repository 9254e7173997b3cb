export type AstraPayTables = unknown;
