import { domainOf } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import { isOwnDomain } from "../directory/tenant.js";

/** A row is allowed to end delivery at an address only where its `why` has these words. */
export function bounceWarning(address: string): string {
  return `mail to ${address.toLowerCase()} will bounce`;
}

/** Whether an object that has this address, and forwards to it too, may only be sending its mail round in a circle. */
export function mayLoop(address: string, tenant: Tenant): boolean {
  return isOwnDomain(domainOf(address), tenant);
}
