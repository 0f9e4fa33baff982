import { describeCharacter } from "../common/text.js";

const VALID = /^[A-Za-z0-9'._!#^~-]{0,63}[A-Za-z0-9'_!#^~-]@[A-Za-z0-9._-]{1,48}$/;
const LONGEST_PREFIX = 64;
const LONGEST_SUFFIX = 48;

export interface UpnFault {
  /** To follow "it". */
  description: string;
  onlyTooLong: boolean;
}

export function isValidUpn(name: string): boolean {
  return VALID.test(name);
}

export function findUpnFault(name: string): UpnFault | null {
  if (isValidUpn(name)) return null;
  const fault = (description: string, onlyTooLong = false) => ({ description, onlyTooLong });
  const at = name.lastIndexOf("@");
  const [prefix, suffix] = at < 0 ? [name, ""] : [name.slice(0, at), name.slice(at + 1)];
  const inPrefix = prefix.search(/[^A-Za-z0-9'._!#^~-]/);
  if (inPrefix >= 0) return fault(`holds ${describeCharacter(name, inPrefix)}`);
  const inSuffix = suffix.search(/[^A-Za-z0-9._-]/);
  if (inSuffix >= 0) return fault(`holds ${describeCharacter(name, at + 1 + inSuffix)}`);
  if (at < 0) return fault("has no @");
  if (prefix === "" || suffix === "") return fault(`has nothing ${prefix === "" ? "before" : "after"} the @`);
  if (prefix.endsWith(".")) return fault(`has a dot just before the @, at position ${at}`);
  return prefix.length > LONGEST_PREFIX
    ? fault(`has ${prefix.length} characters before the @, where the limit is ${LONGEST_PREFIX}`, true)
    : fault(`has ${suffix.length} characters after the @, where the limit is ${LONGEST_SUFFIX}`, true);
}
