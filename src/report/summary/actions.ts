import type { Finding } from "../../check/rule.js";
import { ruleById } from "../../check/rule-list.js";
import { domainStatus } from "../../check/shared/domain-advice.js";
import { groupBy } from "../../common/collections.js";
import { count, listOf } from "../../common/text.js";
import type { Tenant } from "../../directory/tenant.js";
import type { ReportAction as Action } from "../json/report.js";

export function causeOf({ domain, causedBy, rule }: Finding): string {
  return domain ?? causedBy ?? rule.id;
}

/** Those that help most objects first. What is only info comes after all that does harm. */
export function rankActions(findings: readonly Finding[], tenant: Tenant): Action[] {
  const causes = groupBy(findings, causeOf);
  const actions = [...causes].map(([cause, effects]): Action => {
    const objects = new Set(effects.map(({ prediction }) => prediction)).size;
    const domain = effects[0]?.domain ?? null;
    return {
      ...(domain === null ? ruleAction(cause, objects) : domainAction(domain, effects, tenant)),
      severity: effects[0]?.severity ?? "info",
      objects,
      cause,
      rules: [...new Set(effects.map(({ rule }) => rule.id))],
    };
  });
  return actions.sort((a, b) => Number(a.severity === "info") - Number(b.severity === "info") || b.objects - a.objects);
}

function ruleAction(id: string, objects: number) {
  const { action, remedy } = ruleById(id);
  return {
    title: action,
    scale: count(objects, /^(?:upn|account)-(?!address)/.test(id) ? "user" : "object"),
    advice: remedy,
  };
}

function domainAction(domain: string, findings: Finding[], tenant: Tenant) {
  const raisedBy = (id: string) => findings.filter(({ rule }) => rule.id === id).length;
  const names = raisedBy("upn-unverified-suffix");
  const addresses = raisedBy("address-unverified-domain") || raisedBy("primary-smtp-replaced");
  const scale = listOf([
    ...(names ? [count(names, "sign-in name")] : []),
    ...(addresses ? [count(addresses, "address", "addresses")] : []),
  ]);
  const leave = listOf([
    ...(names ? ["give these users a UPN suffix that is verified"] : []),
    ...(addresses ? ["remove or replace the addresses, in the address policy too"] : []),
  ]);
  switch (domainStatus(domain, tenant)) {
    case "subdomain":
      return {
        title: `Add the subdomain ${domain}`,
        scale,
        advice: "Add it to the tenant. Its parent is verified, so it needs no DNS proof.",
      };
    case "verifiable":
      return {
        title: `Verify ${domain}`,
        scale,
        advice: `Add it to the tenant and prove it with a DNS record. If it is not yours, ${leave}.`,
      };
    default:
      return { title: `Move off ${domain}`, scale, advice: `It can never be verified, so ${leave}.` };
  }
}
