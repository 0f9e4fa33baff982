/** Rows are laid out a page at a time: layout, not searching, is what makes a long table slow. */
export const PAGE_ROWS = 200;
