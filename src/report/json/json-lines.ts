/** JSON.stringify leaves these bare, and a terminal may obey them. */
function escapeControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** One item to a line, so that the report is never one string, and grep and diff work on it. */
export function* jsonLines(head: object, lists: Record<string, Iterable<unknown>>): Generator<string> {
  yield escapeControls(JSON.stringify(head, null, 2).slice(0, -2));
  for (const [name, items] of Object.entries(lists)) {
    let separator = "";
    yield `,\n  "${name}": [`;
    for (const item of items) {
      yield `${separator}\n    ${escapeControls(JSON.stringify(item))}`;
      separator = ",";
    }
    yield separator ? "\n  ]" : "]";
  }
  yield "\n}\n";
}
