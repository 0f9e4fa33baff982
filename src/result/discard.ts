/** Why the cloud will not hold an address, by the code that reports use. */
export const DISCARD_REASONS = {
  malformed: "It is not a well-formed address.",
  "reserved-domain": "Its domain is reserved for Microsoft.",
  "legacy-protocol": "It is of a legacy type.",
  "unverified-domain": "Its domain is not verified in the tenant.",
  duplicate: "Another object has it.",
} as const;

export type DiscardReason = keyof typeof DISCARD_REASONS;

export interface Discard {
  readonly address: string;
  readonly reason: DiscardReason;
}
