/** Every reason for refusing input, with its HTTP status. Callers rely on these names. */
export const STATUS_OF_CODE = {
  empty_input: 400,
  unsupported_file: 400,
  bad_encoding: 400,
  bad_json: 400,
  single_line: 400,
  missing_size: 400,
  bad_size: 400,
  bad_cell: 400,
  empty_cell: 400,
  row_length: 400,
  missing_rows: 400,
  extra_row: 400,
  duplicate_marker: 400,
  missing_marker: 400,
  input_too_large: 413,
  grid_too_large: 413,
  too_many_puzzles: 413,
  line_too_long: 413,
} as const;

export type InputErrorCode = keyof typeof STATUS_OF_CODE;

/** A position in the user's own file, counted in characters from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Input that is refused. The message says what was found and what was expected. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code: InputErrorCode;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: InputErrorCode, message: string, position?: Position) {
    super(message);
    this.code = code;
    this.line = position?.line;
    this.column = position?.column;
  }
}
