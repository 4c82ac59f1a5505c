export const MIB = 2 ** 20;

export const LIMITS = {
  rowsOrColumns: 5_000,
  puzzlesInFile: 100_000,
  puzzlesInRequest: 1,
  textBytes: 64 * MIB,
  jsonBytes: 32 * MIB,
  /** Much longer than any padded row. It limits the work that a single line can cause. */
  lineLength: 1_000_000,
  /** Parsing a multipart form takes time in proportion to body length times boundary length. */
  formBoundaryLength: 256,
} as const;
