// The package has no types, and its index misspells Modification, so the writer takes that from lib/.
declare module "ldif/lib/record.js" {
  export interface Value {
    value: string | Buffer;
  }
  export interface Attribute {
    attribute: string;
  }
  export interface Modification {
    type: "add" | "delete" | "replace";
    attribute: Attribute;
    values: Value[];
  }
  export interface Change {
    type: "add" | "delete" | "modify" | "modrdn" | "moddn";
    changes: Modification[];
    toLDIF(width?: number): string;
  }
  const record: {
    Value(data: { type: "value"; value: string | Buffer }): Value;
    Attribute(name: string): Attribute;
    Modification(type: Modification["type"], attribute: Attribute, values: Value[]): Modification;
    Change(data: { dn: string | Buffer; changes: Modification[] }, type: "modify"): Change;
  };
  export default record;
}

declare module "ldif" {
  import type { Change } from "ldif/lib/record.js";

  const ldif: { parse(text: string): { entries: Change[] } };
  export default ldif;
}
