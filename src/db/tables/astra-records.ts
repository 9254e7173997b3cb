export type AstraRecordTables = unknown;
