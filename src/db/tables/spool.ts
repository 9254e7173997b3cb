export type SpoolTables = unknown;
