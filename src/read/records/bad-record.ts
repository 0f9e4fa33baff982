/** One record cannot be read. Whoever catches this knows the file and line, and whether to go on. */
export class BadRecord extends Error {}
