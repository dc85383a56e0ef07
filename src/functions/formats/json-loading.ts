/** `from_json` as generated code, which loads fields from an outline into variables, and arrays into lists. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, invoke, not, term, TRUE } from "../../../codegen/code.js";
import { declareList } from "../../../codegen/lists.js";
import { AS_OBJECT, AS_VIEW, type Operand, present, toObject } from "../../../codegen/operand.js";
import { newView } from "../../../codegen/strings.js";
import { structOf } from "../../../codegen/structs.js";
import { ARRAY, COLON, NULL_WORD, OBJECT, QUOTE } from "../../../runtime/scalars/formats/json-bytes.js";
import { NONE } from "../../../runtime/scalars/formats/outline/nodes.js";
import type { InlineCode, InlineSite } from "../../expressions/declaration.js";
import { type DataType, type StructType, valueKindOf } from "../../types/data-type.js";
import { childTypesOf, containsType, isDatetime, isNested } from "../../types/type-traits.js";
import { isReadable } from "../casts/reading.js";
import { forEachIndex, partsOfCollection, structFieldOf } from "../collections/elements.js";
import { Attempt, carrierFor, heldAs, isLoadableScalar, zoneHelperFor } from "./loading.js";
import type { FormatOptions } from "./options.js";
import { outlineOf } from "./outlines.js";
import { isSmallEnoughToInline } from "./schemas.js";

/** The variables for one value of the schema. It is NULL until it is loaded. */
interface Target {
  readonly operand: Operand;
  /** From a node that is not null. */
  load(node: Code): void;
  /** From a part of what `evaluate` gave, which may be NULL. */
  readonly assign: (source: Operand) => void;
}

/** Nothing, for the rarer types and options. */
export function jsonLoading(schema: DataType, { datetimes }: FormatOptions): InlineCode {
  const isRare = (type: DataType): boolean => {
    if (type.kind === "struct") return new Set(type.fields.map(({ name }) => name)).size < type.fields.length;
    return !isNested(type) && !isLoadableScalar(type, datetimes);
  };
  if (containsType(schema, isRare) || !isSmallEnoughToInline(schema)) return {};
  return {
    loops: true,
    helpers: zoneHelperFor(schema, datetimes),
    generate: (site) => new JsonLoader(site).generate(schema),
  };
}

class JsonLoader {
  private readonly builder: CodeBuilder;
  private readonly outline: Code;
  private readonly attempt: Attempt;

  constructor(site: InlineSite) {
    this.builder = site.builder;
    this.outline = site.builder.constant("document", outlineOf(site.builder, site.operands[0]));
    this.attempt = new Attempt(site);
  }

  generate(schema: DataType): Operand {
    const target = this.declare(schema);
    this.attempt.emit(() => {
      const root = this.builder.constant("root", code`${this.outline}.root`);
      this.attempt.giveUpUnless(term`${root} !== ${NONE}`);
      target.load(root);
    }, target.assign);
    return target.operand;
  }

  private startsWith(node: Code, byte: number): Code {
    return term`${this.outline}.firstByteOf(${node}) === ${byte}`;
  }

  private declare(type: DataType): Target {
    if (!isNested(type)) return this.declareScalar(type);
    const { builder } = this;
    const { operand, load, assign } =
      type.kind === "struct" ? this.declareFields(type) : this.declareEntries(type);
    const isNull = builder.mutable("loadedIsNull", TRUE);
    return {
      operand: { ...operand, isNull },
      load(node) {
        load(node);
        builder.emit(code`${isNull} = false;`);
      },
      assign(source) {
        assign(source);
        builder.emit(code`${isNull} = ${source.isNull};`);
      },
    };
  }

  private declareScalar(type: DataType): Target {
    const { operand, assign } = carrierFor(this.builder, type);
    return { operand, assign, load: (node) => assign(this.readScalar(node, type)) };
  }

  private readScalar(node: Code, type: DataType): Operand {
    const { builder, outline } = this;
    const text = (): Code => invoke(code`${outline}.textOf`, newView(builder), node);
    if (!isReadable(type)) return present(text(), AS_VIEW);
    if (isDatetime(type)) this.attempt.giveUpUnless(this.startsWith(node, QUOTE));
    // The readers take 0 and 1 for booleans, as a cast does.
    if (type.kind === "boolean") this.attempt.giveUpUnless(term`${outline}.firstByteOf(${node}) > ${COLON}`);
    return this.attempt.read(isDatetime(type) ? text() : code`${outline}.tokenOf(${node})`, type);
  }

  private declareFields(type: StructType): Target {
    const { builder, outline } = this;
    const types = childTypesOf(type);
    const targets = types.map((each) => this.declare(each));
    const variables = targets.map(({ operand }) => operand);
    return {
      operand: structOf(builder, variables, types.map(valueKindOf)),
      load: (node) => {
        const members = builder.scratch("members", {
          scratch: "members",
          names: type.fields.map(({ name }) => name),
        });
        this.attempt.giveUpUnless(invoke(code`${members}.findIn`, outline, node));
        targets.forEach((target, position) => {
          const member = builder.constant("member", code`${members}.nodes[${position}]`);
          builder.when(term`${member} >= 0`, () => target.load(member));
        });
      },
      assign: (struct) =>
        targets.forEach((target, position) => target.assign(structFieldOf(builder, struct, type, position))),
    };
  }

  /** An array is one list, and a map is made of two. Elements that are nested become exact values. */
  private declareEntries(type: DataType): Target {
    const { builder, outline } = this;
    const types = childTypesOf(type);
    const lists = types.map((each) => declareList(builder, valueKindOf(each), heldAs(each)));
    const clear = (): void => builder.emit(...lists.map(({ list }) => code`${list.value}.clear();`));
    const [keys, values] = lists.map(({ list }) => toObject(builder, list));
    return {
      operand:
        type.kind === "map" ? present(term`{ keys: ${keys}, values: ${values} }`, AS_OBJECT) : lists[0].list,
      load: (container) => {
        this.attempt.giveUpUnless(this.startsWith(container, type.kind === "map" ? OBJECT : ARRAY));
        clear();
        const node = builder.variable("node");
        const end = builder.constant("end", code`${outline}.after(${container})`);
        const steps = code`let ${node} = ${outline}.firstIn(${container}); ${node} < ${end}; ${node} = ${outline}.after(${node})`;
        builder.block(code`for (${steps})`, () => {
          if (type.kind === "map") lists[0].add(present(code`${outline}.nameOf(${node})`, AS_VIEW));
          const element = this.declare(types[types.length - 1]);
          builder.when(not(this.startsWith(node, NULL_WORD)), () => element.load(node));
          lists[lists.length - 1].add(element.operand);
        });
      },
      assign: (collection) => {
        clear();
        partsOfCollection(builder, collection, type).forEach((part, position) =>
          forEachIndex(builder, part.length, (index) => lists[position].add(part.at(index))),
        );
      },
    };
  }
}
