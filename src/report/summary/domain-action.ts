import { count, listOf, listSome } from "../../common/text.js";
import { addressOf, domainOf } from "../../directory/address.js";
import { forwardsTo } from "../../directory/object.js";
import { slipFor } from "../../directory/slips.js";
import type { Tenant } from "../../directory/tenant.js";
import { isOwnDomain } from "../../directory/tenant.js";
import type { UnverifiedDomain } from "../../result/cause.js";
import { unverifiedDomainOf } from "../../result/cause.js";
import type { Finding } from "../../result/finding.js";

/** With fewer users than this, a domain is more likely a partner's or a slip than the company's. */
const FEWEST_OWN = 3;

const raisedBy = (findings: readonly Finding[], id: string) => findings.filter(({ rule }) => rule.id === id);

export function isOwnTarget({ prediction, value }: Finding): boolean {
  return value !== null && prediction.object.targetAddress !== null && forwardsTo(prediction.object, addressOf(value));
}

/** Its address is some object's targetAddress, and so must stay. */
export function isRouted(finding: Finding): boolean {
  return isOwnTarget(finding) || ("forwarded" in finding.cause && finding.cause.forwarded === true);
}

export function domainAction({ domain, status }: UnverifiedDomain, findings: readonly Finding[], tenant: Tenant) {
  const names = raisedBy(findings, "upn-unverified-suffix");
  const primaries = raisedBy(findings, "primary-smtp-replaced");
  const discards = raisedBy(findings, "address-unverified-domain");
  const addresses = discards.length > 0 ? discards : primaries;
  const scale = listOf([
    ...(names.length > 0 ? [count(names.length, "sign-in name")] : []),
    ...(addresses.length > 0 ? [count(addresses.length, "address", "addresses")] : []),
  ]);
  const routed = addresses.filter(isRouted).length;
  const removal =
    status === "provider" ? "remove these addresses" : "remove the addresses, from any address policy too";
  const leave =
    listOf([
      ...(names.length > 0 ? ["give these users a UPN suffix that is verified"] : []),
      ...(primaries.length > 0 ? ["replace any primary address with one in a verified domain"] : []),
      ...(addresses.length > routed ? [removal] : []),
    ]) || "nothing needs doing";
  const cautions = (routed > 0 ? " Leave any address that is a targetAddress." : "") + cloudCaution(names, tenant);
  const say = (title: string, advice: string) => ({ title, scale, advice: advice + cautions });
  const isRare = new Set(findings.map(({ prediction }) => prediction)).size < FEWEST_OWN;
  const meant = isRare ? slipFor(domain, tenant) : null;
  const doubting = (title: string, advice: string) =>
    meant
      ? say(`Check the spelling of ${domain}`, `If it is a slip for ${meant}, correct it. ${advice}`)
      : say(title, advice);
  switch (status) {
    case "subdomain":
      return say(
        `Add the subdomain ${domain}`,
        "Add it to the tenant. Its parent is verified, so it needs no DNS proof.",
      );
    case "verifiable": {
      const advice = `If it is yours, add it to the tenant and prove it with a DNS record. If not, ${leave}.`;
      if (!isRare) return say(`Verify ${domain}`, advice);
      return doubting(
        names.length > 0 && routed === 0 ? `Verify ${domain}, if it is yours` : `Find out whose ${domain} is`,
        advice,
      );
    }
    case "provider": {
      const services = [...new Set(findings.flatMap((finding) => unverifiedDomainOf(finding) ?? []))];
      const deed = names.length + primaries.length > 0 ? "Replace" : "Review";
      return say(
        `${deed} the private addresses at ${listSome(services, 3)}`,
        `A public mail service goes on delivering these, and its domain cannot be yours. So ${leave}.`,
      );
    }
    case "reserved":
      return say(`Move off ${domain}`, `It is Microsoft's, so ${leave}.`);
    default:
      return doubting(`Move off ${domain}`, `It can never be verified, so ${leave}.`);
  }
}

/** A new suffix, or a verified one, renames a cloud account that is in use. */
function cloudCaution(names: readonly Finding[], tenant: Tenant): string {
  const upns = names.flatMap(({ prediction }) => prediction.cloudObject?.upn ?? []);
  const own = upns.filter((upn) => isOwnDomain(domainOf(upn), tenant)).length;
  const first = `But first, ${count(own, "of them has", "of them have")} a cloud account: set the name that it has there, as each finding says.`;
  const tell = `${count(upns.length - own, "user signs", "users sign")} in to the cloud under a name that this changes, so tell them first.`;
  return (own > 0 ? ` ${first}` : "") + (upns.length > own ? ` ${tell}` : "");
}
