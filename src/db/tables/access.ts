export type AccessTables = unknown;
