import { expect, test } from "vitest";
import {
  commonName,
  containerPath,
  dnKey,
  domainOfDn,
  isWithin,
  looksLikeDn,
  parentDn,
  splitDn,
} from "../dist/directory/dn.js";

// The escapes are those of RFC 4514, section 2.4. Active Directory marks a conflict or a deletion with \0A.
test.for([
  ["CN=Ann Lee,OU=Staff,DC=corp,DC=test", "Ann Lee", "OU=Staff,DC=corp,DC=test"],
  ["CN=Lee\\, Ann,OU=Staff", "Lee, Ann", "OU=Staff"],
  ["CN=Lee\\2C Ann,OU=Staff", "Lee, Ann", "OU=Staff"],
  ["CN=Ends in a backslash\\\\,OU=Staff", "Ends in a backslash\\", "OU=Staff"],
  ["CN=Backslash\\\\\\, comma,OU=Staff", "Backslash\\, comma", "OU=Staff"],
  ["CN=\\5C2C,OU=Staff", "\\2C", "OU=Staff"],
  ["CN=\\\\2C,OU=Staff", "\\2C", "OU=Staff"],
  ['CN=Bob \\"B\\" Roy\\; Jr,OU=Staff', 'Bob "B" Roy; Jr', "OU=Staff"],
  ["CN=R\\+D \\<all\\>,OU=Staff", "R+D <all>", "OU=Staff"],
  ["CN=a\\=b,OU=Staff", "a=b", "OU=Staff"],
  ["CN=a=b,OU=Staff", "a=b", "OU=Staff"],
  ["CN=\\#1 Fan,OU=Staff", "#1 Fan", "OU=Staff"],
  ["CN=\\ Padded\\ ,OU=Staff", " Padded ", "OU=Staff"],
  ["CN=Padded\\20,OU=Staff", "Padded ", "OU=Staff"],
  ["CN = Ann Lee , OU=Staff", "Ann Lee", "OU=Staff"],
  ["CN=Lee\\, Ann , OU=Staff", "Lee, Ann", "OU=Staff"],
  ["CN=Zo\\C3\\AB,OU=Staff", "Zoë", "OU=Staff"],
  ["CN=Zoë 张伟,OU=Staff", "Zoë 张伟", "OU=Staff"],
  ["CN=Ann\\0ACNF:1234,OU=Staff", "Ann\nCNF:1234", "OU=Staff"],
  ["CN=Alone", "Alone", ""],
  ["CN=,OU=Staff", null, "OU=Staff"],
])("%s is %j in %j", ([dn, name, parent]) => {
  expect([commonName(dn), parentDn(dn)]).toEqual([name, parent]);
  expect(splitDn(dn).slice(1).join(",")).toBe(parent);
});

test.for([
  ["CN=Ann,DC=test", "cn=ANN,dc=TEST", true],
  ["CN=Ann,DC=test", "CN = Ann , DC = test", true],
  ["CN=Ann,DC=test", "CN=Ann,  DC=test", true],
  ["CN=Lee\\, Ann,DC=test", "CN=Lee\\2c Ann,DC=test", true],
  ["CN=Lee\\, Ann,DC=test", "CN=Lee\\, Ann , DC=test", true],
  ["CN=Zoë,DC=test", "CN=Zo\\C3\\AB,DC=test", true],
  ["CN=ZOË,DC=test", "CN=zoë,DC=test", true],
  ["CN=a=b,DC=test", "CN=a\\=b,DC=test", true],
  ["CN=Ann Lee,DC=test", "CN=AnnLee,DC=test", false],
  ["CN=Ann,DC=test", "CN=Ann\\ ,DC=test", false],
  ["CN=Ann,DC=test", "OU=Ann,DC=test", false],
  ["CN=Ann\\,OU=Staff,DC=test", "CN=Ann,OU=Staff,DC=test", false],
  ["CN=a\\,b,DC=test", "CN=a\\\\2cb,DC=test", false],
])("%s and %s are one DN: %s", ([one, other, same]) => {
  expect(dnKey(one) === dnKey(other)).toBe(same);
});

test.for([
  ["CN=Ann,OU=Sales,OU=Staff,DC=test", "ou=staff, dc=test", true],
  ["OU=Staff,DC=test", "OU=Staff,DC=test", true],
  ["DC=test", "OU=Staff,DC=test", false],
  ["CN=Ann,OU=Old Staff,DC=test", "OU=Staff,DC=test", false],
  ["CN=Ann,OU=xOU=Staff,DC=test", "OU=Staff,DC=test", false],
  ["CN=Ann\\,OU=Staff,DC=test", "OU=Staff,DC=test", false],
  ["CN=Ann,OU=Staff,DC=child,DC=test", "OU=Staff,DC=test", false],
])("%s is within %s: %s", ([dn, container, within]) => {
  expect(isWithin(dnKey(dn), dnKey(container))).toBe(within);
});

test.for([
  ["OU=Sales,OU=Staff,DC=corp,DC=test", "corp.test", "corp.test/Staff/Sales"],
  ["ou=R\\,D, dc = corp, dc = test", "corp.test", "corp.test/R,D"],
  ["OU=Not\\,DC=this,DC=test", "test", "test/Not,DC=this"],
  ["OU=Staff,O=Contoso", null, "Contoso/Staff"],
])("%s is in the domain %s, and shown as %s", ([dn, domain, path]) => {
  expect([domainOfDn(dn), containerPath(dn)]).toEqual([domain, path]);
});

test.for([
  ["CN=Ann", true],
  ["cn =Ann", true],
  ["corp.test/Staff", false],
  ["CORP\\ann", false],
  ["=Ann", false],
])("%s looks like a DN: %s", ([text, looks]) => {
  expect(looksLikeDn(text)).toBe(looks);
});
