/** An input that is not a file. The name stands in messages and reports. */
export interface NamedInput {
  name: string;
  content: string | Uint8Array | AsyncIterable<Uint8Array | string>;
}

export type Input = string | NamedInput;

export function inputName(input: Input): string {
  return typeof input === "string" ? input : input.name;
}
