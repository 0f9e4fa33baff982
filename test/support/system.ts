import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { run } from "./cli.ts";
import { clean } from "./directory.ts";

/** Runs a program that must succeed, and gives its output. */
export async function must(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, options);
  expect(code, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

export const HOSTILE_NAMES = [
  '<img src=x onerror="window.owned=1">',
  "</script><script>window.owned=1</script>",
  '"><svg onload=window.owned=1>',
  '=HYPERLINK("http://127.0.0.1/","x")',
  "@SUM(1+1)",
  "]]>&amp;<!--",
  "Zoë 张伟 🙂",
];

/** One user for each name, each with a finding. */
export function hostileUsers(names = HOSTILE_NAMES) {
  const user = (displayName, i) => [`u${i}`, clean(`u${i}`, { displayName, userPrincipalName: `u${i}@corp.local` })];
  return Object.fromEntries(names.map(user));
}

export const libreOffice = (space, ...args) =>
  must("soffice", [`-env:UserInstallation=${pathToFileURL(space.path("profile"))}`, "--headless", ...args], {
    cwd: space.folder,
  });
