/** The id of the process that started this one. */
export const parentAtStart: number;
