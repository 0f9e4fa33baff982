/** What `fix` writes at the top of its files, so that one with no record at all can be read back. */
export const CHANGE_FILE_MARK = "# entra-preflight";
