/** A plan's other columns may be moved, or deleted. */
export const REQUIRED_COLUMNS = ["apply", "dn", "attribute", "oldValue", "newValue"] as const;

/** `keys` are headers as headerKey gives them. */
export function missingPlanColumns(keys: readonly string[]): string[] {
  return REQUIRED_COLUMNS.filter((name) => !keys.includes(name.toLowerCase()));
}

export function isPlanHeader(keys: readonly string[]): boolean {
  return missingPlanColumns(keys).length === 0;
}
