import { BYTE, type DataType, LONG } from "../../types/data-type.js";
import { rewritten } from "../../expressions/declaration.js";
import { type Expression, type Printer, Unevaluable } from "../../expressions/expression.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { Pattern } from "../../expressions/patterns.js";

/** Asks which grouping set a row belongs to. The analyzer answers from the column that Expand adds. */
export class GroupingCall extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable = false;

  constructor(
    readonly name: "grouping" | "grouping_id",
    children: readonly Expression[],
  ) {
    super(children, Pattern.Grouping);
    this.dataType = name === "grouping" ? BYTE : LONG;
  }

  withChildren(children: readonly Expression[]): Expression {
    return new GroupingCall(this.name, children);
  }

  protected get identity(): string {
    return this.name;
  }

  format(print: Printer): string {
    return `${this.name}(${this.children.map(print).join(", ")})`;
  }
}

export const grouping = rewritten({
  name: "grouping",
  doc: "1 in the rows of a CUBE, ROLLUP or GROUPING SETS that total over this key, and 0 in the others.",
  examples: [["k, grouping(k) FROM VALUES ('x') t(k) GROUP BY ROLLUP (k) ORDER BY 2", "x\t0\nNULL\t1"]],
  parameters: { key: ANY },
  rewrite: (args) => new GroupingCall("grouping", args),
});

export const groupingId = rewritten({
  name: "grouping_id",
  doc: "The `grouping` of every key as the bits of one number, the first key highest.",
  examples: [["grouping_id() FROM VALUES (1, 2) t(a, b) GROUP BY ROLLUP (a, b) ORDER BY 1", "0\n1\n3"]],
  parameters: { keys: repeated(ANY) },
  rewrite: (args) => new GroupingCall("grouping_id", args),
});
