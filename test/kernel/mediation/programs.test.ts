import { expect, it } from "vitest";
import { packWords } from "../../../kernel/abi/layout.ts";
import { PUPPET } from "../../support/puppet.ts";
import { build, bytesOf } from "../../support/system.ts";
import { acrossExpiry, contentAfterwards, EXPIRY, KILLED, policyFor, underEachScheme } from "./stage.ts";

const EXIT = "li a0, 7; li a7, 93; ecall\n";
const execute = (parent, path) => parent.fork().call("execve", path, 0, 0);

function assemble(puppet, source, output = "/tmp/out") {
  puppet.poke(puppet.scratch, bytesOf(`${source}\0`));
  return puppet.call("assemble", packWords([puppet.scratch, 0]), output);
}

/** What `work` gives, and what it wrote to standard error. */
function withErrors({ guest }, work) {
  guest.errors = "";
  return [work(), guest.errors];
}

underEachScheme("the loader", (start) => {
  const withFile = (path, content, modes) => start({ policy: policyFor(modes, path), files: { [path]: content } });

  it.each([
    ["an ELF file", "/program", build(EXIT), "exited 7"],
    ["a #! script", "/script", "#!/run/test\n", 0],
    ["a .s file", "/source.s", EXIT, "exited 7"],
    ["a file that is no program", "/text", "secret", "ENOEXEC"],
  ])("execve of %s needs x at that tick", (_, path, content, outcome) => {
    const puppet = withFile(path, content, "rx");
    expect(acrossExpiry(puppet, () => execute(puppet, path))).toEqual([outcome, "EACCES"]);
    expect(execute(withFile(path, content, "rw"), path)).toBe("EACCES");
  });

  it("execve of a damaged ELF file says so only to one who may run it", () => {
    const puppet = start({ content: PUPPET.slice(0, 20) });
    expect(acrossExpiry(puppet, () => execute(puppet, "/secret"))).toEqual(["ENOEXEC", "EACCES"]);
  });

  it("a labelled interpreter", () => {
    const puppet = start({ content: build(EXIT), files: { "/script": "#!/secret\n" } });
    expect(acrossExpiry(puppet, () => execute(puppet, "/script"))).toEqual(["exited 7", "EACCES"]);
  });

  it("execve of a .s file needs r too, since its errors quote it", () => {
    const outcomes = ["rx", "x"].map((modes) => {
      const puppet = withFile("/source.s", "quintessence\n", modes);
      return withErrors(puppet, () => execute(puppet, "/source.s"));
    });
    expect(outcomes).toEqual([
      ["ENOEXEC", expect.stringContaining("quintessence")],
      ["EACCES", ""],
    ]);
  });

  it("a running .s file expires with its source", () => {
    const outcomes = [EXPIRY - 1, EXPIRY].map((tick) => {
      const parent = withFile("/source.s", `li a0, ${tick}; li a7, 2001; ecall\n${EXIT}`, "rx");
      const puppet = parent.fork();
      puppet.call("execve", "/source.s", 0, 0);
      parent.goTo(tick);
      return puppet.outcome;
    });
    expect(outcomes).toEqual(["exited 7", KILLED]);
  });
});

underEachScheme("the assembler and the reports", (start) => {
  it.each([
    ["a source file", "/secret"],
    [".include", "/include.s"],
    [".incbin", "/incbin.s"],
  ])("%s needs r at that tick", (_, source) => {
    const files = { "/include.s": '.include "secret"\n', "/incbin.s": `${EXIT}.incbin "/secret"\n` };
    const puppet = start({ content: EXIT, files });
    expect(acrossExpiry(puppet, () => withErrors(puppet, () => assemble(puppet, source) === 0))).toEqual([
      [true, expect.any(String)],
      [false, expect.stringContaining("permission denied")],
    ]);
  });

  it("diagnostics quote a file only while it may be read", () => {
    const puppet = start({ content: "quintessence\n", files: { "/include.s": '.include "secret"\n' } });
    const quotes = () => withErrors(puppet, () => assemble(puppet, "/include.s"))[1].includes("quintessence");
    expect(acrossExpiry(puppet, quotes)).toEqual([true, false]);
  });

  it("its output needs w at that tick, and keeps the label", () => {
    const puppet = start({ files: { "/first.s": `first: ${EXIT}`, "/second.s": `second: ${EXIT}` } });
    const sources = ["/first.s", "/second.s"];
    expect(acrossExpiry(puppet, () => assemble(puppet, sources.shift(), "/secret"))).toEqual([0, "EACCES"]);
    expect(contentAfterwards(puppet)).toContain("first");
  });

  it("a fault's report quotes a source line only while it may be read", () => {
    const puppet = start({ content: "quintessence\n", files: { "/fault": build("lw a0, 0(zero)", "/secret") } });
    const quotes = () => withErrors(puppet, () => execute(puppet, "/fault"))[1].includes("quintessence");
    expect(acrossExpiry(puppet, quotes)).toEqual([true, false]);
  });
});
