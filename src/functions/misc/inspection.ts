import { STRING } from "../../types/data-type.js";
import { rewritten } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { ANY } from "../../expressions/parameters.js";

export const typeOf = rewritten({
  name: "typeof",
  doc: "The name of the argument's type. The argument is not evaluated.",
  examples: [["typeof(2.50), typeof(array('a'))", "decimal(3,2)\tarray<string>"]],
  parameters: { value: ANY },
  rewrite: ([value]) => new Literal(value.dataType.simpleString(), STRING),
});
