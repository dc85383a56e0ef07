import { describe, expect, it } from "vitest";
import { CodeBuilder } from "../../codegen/builder.js";
import { code } from "../../codegen/code.js";
import { verifySource } from "../../codegen/verify.js";

describe("the code builder", () => {
  it.each([["text"], [{ text: "forged" }], [undefined]])("refuses %j in a template", (part) => {
    expect(() => code`${part}`).toThrow(/Only code and numbers/);
  });

  it("refuses a hint that is not a plain word", () => {
    expect(() => new CodeBuilder().variable("x; evil()")).toThrow(/plain word/);
  });

  it("keeps the sign of a negative number apart from an operator", () => {
    expect(code`1 -${-2} -${-0} -${-3n}`.text).toBe("1 -(-2) -(-0) -(-3n)");
  });

  it.each([
    ["return process;", /not in scope/],
    ["{ const a = 1; } return a;", /not in scope/],
    ['return "text";', /holds text/],
    ["return runtime.constructor;", /leaves the runtime/],
  ])("does not let %s pass as generated code", (source, reason) => {
    expect(() => verifySource(source)).toThrow(reason);
  });
});
