import { expect, test } from "vitest";
import { Guest } from "../support/system.ts";

function session(...lines: string[]) {
  const guest = new Guest({ files: { "/note": "text\n", "/plain": "" }, start: 10 });
  const setUp = ["subject alice 0 forever", "label /note 0 30", "grant alice /note rw"];
  for (const line of [...setUp, ...lines]) expect(guest.command(line)).toBe("");
  return guest;
}

test("revoke takes the modes that it is given, or all", () => {
  const guest = session("grant root /note r", "revoke alice /note w");
  expect(guest.command("grant -l /note")).toBe("alice r within within any\nroot r within within any\n");
  expect(guest.command("su alice cat /note")).toBe("text\n");
  expect(guest.command("revoke alice /note; grant -l /note")).toBe("root r within within any\n");
  expect(guest.command("su alice cat /note")).toContain("permission denied");
});

test("grant reads relations in any case, and lists them as it would read them", () => {
  const guest = session("grant alice /note wx MET_BY,After Within,before dUrInG");
  const listed = "alice r within within any\nalice wx met_by,after within,before during\n";
  expect(guest.command("grant -l /note")).toBe(listed);
});

test("subject lists and deletes, and a new subject of the old name has no grants", () => {
  const guest = session(`subject ${"𐐀".repeat(32)} 5 9`);
  expect(guest.command("subject -l")).toBe(`root: [0, forever)\nalice: [0, forever)\n${"𐐀".repeat(32)}: [5, 9)\n`);
  expect(guest.command("subject -d alice; subject -l")).not.toContain("alice");
  expect(guest.command("su alice")).toContain("no such subject");
  expect(guest.command("subject alice 0 forever; grant -l /note; su alice cat /note")).toMatch(/^cat: .* denied/);
  expect(guest.command("dmesg")).toContain("deleted subject alice");
});

test("label -d leaves the file untimed, and a new label has no grants", () => {
  const guest = session("label -d /note");
  expect(guest.command("cat /note")).toBe("text\n");
  expect(guest.command("label /note 0 30; grant -l /note; echo $?")).toBe("0\n");
});

test("reserve is granted up to the label's end, and no further", () => {
  const guest = session();
  expect(guest.command("su alice reserve 20 /note")).toBe("/note: granted for [10, 30)\n");
  expect(guest.command("su alice reserve 21 /note")).toBe("reserve: /note: refused for 21 ticks from tick 10\n");
});

test("a mistake is named, fails, and changes nothing", () => {
  const guest = session();
  const mistakes = {
    "subject -d root": "root cannot be deleted",
    "subject -d bob": "bob: no such subject",
    "subject -d": "usage: subject",
    "subject -d alice bob": "usage: subject",
    "subject -l alice": "usage: subject",
    "label -d": "usage: label",
    "label -d /note /plain": "usage: label",
    "label -d /plain": "/plain: has no label",
    "label -d /bin": "is a directory",
    "grant -x /note": "usage: grant",
    "grant -l /plain": "/plain: has no label",
    "revoke alice": "usage: revoke",
    "revoke alice /note z": "MODES must be letters of rwx",
    "revoke alice /note x": "alice has no such grant on /note",
    "revoke alic /note": "alic has no such grant on /note",
    "revoke alice /none": "/none: no such file",
    "reserve 0 /note": "usage: reserve",
    "reserve 5": "usage: reserve",
    "reserve 5 /none": "/none: no such file",
    "reserve 4294967295 /plain": "past the last tick",
    "su alice subject -d alice": "only root may",
    "su alice subject -l": "only root may",
    "su alice label -d /note": "only root may",
    "su alice grant -l /note": "only root may",
    "su alice revoke alice /note": "only root may",
  };
  for (const [line, message] of Object.entries(mistakes)) {
    expect(guest.command(`${line}; echo $?`), line).toMatch(new RegExp(`${message}.*\n1\n$`, "s"));
  }
  expect(guest.command("grant -l /note")).toBe("alice rw within within any\n");
});
