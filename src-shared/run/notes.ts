/** The longest title or operator. */
export const MAX_LINE_LENGTH = 200;

/** The longest note or description. */
export const MAX_TEXT_LENGTH = 10_000;
