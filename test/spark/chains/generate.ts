/** Random chains of DataFrame calls. Many name a column that is gone or ambiguous, which both sides must refuse. */
import { XorShiftRandom } from "../../../runtime/scalars/numbers/random.js";
import type { Program, Statement } from "../../api/ported/programs.js";

const STEPS = 5;
const JOIN_TYPES = ["inner", "left", "right", "full", "semi", "anti"];
/** Each is used once in a chain: what a self-join makes of a DataFrame's own column is a listed difference. */
const SOURCES = {
  t: { alias: "o", columns: ["k", "name", "v"] },
  d: { alias: "n", columns: ["k", "z"] },
  e: { alias: "m", columns: ["k", "x"] },
};

const quote = JSON.stringify;

export class Chain {
  private readonly random: XorShiftRandom;
  private readonly used: string[] = [];
  private frame = "";
  /** Spark leaves open which duplicate is kept, and what a limit keeps of unordered rows. Then rows are not compared. */
  private isInOrder = true;
  private hasKnownRows = true;
  /** Unlike a classic session, Spark Connect finds a DataFrame's own column ambiguous above a set operation with itself. */
  private hasMetItself = false;

  /** The program tells which columns there are, so each statement must have run on it before the next is made. */
  constructor(
    seed: bigint,
    private readonly program: Program,
  ) {
    this.random = new XorShiftRandom(seed);
  }

  *statements(): Generator<Statement> {
    this.frame = "f0";
    yield { text: `f0 = ${this.source()}` };
    for (let step = 1; step <= STEPS; step++) {
      const name = `f${step}`;
      const sourceCount = this.used.length;
      delete this.program.names[name];
      yield { text: `${name} = ${this.frame}.${this.call()}`, shows: "columns" };
      if (name in this.program.names && this.columns.length > 0) this.frame = name;
      else this.used.length = sourceCount;
    }
    const probes = [quote(`${SOURCES[this.pick(this.used)].alias}.*`), this.column()];
    for (const probe of probes) yield { text: `${this.frame}.select(${probe})`, shows: "columns" };
    if (this.hasKnownRows) yield { text: this.frame, shows: "rows" };
  }

  private get columns(): string[] {
    return this.program.names[this.frame].columns;
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random.nextDouble() * items.length)];
  }

  private oneOf(...makers: (() => string)[]): string {
    return this.pick(makers)();
  }

  private source(): string {
    const name = this.pick(Object.keys(SOURCES).filter((each) => !this.used.includes(each)));
    this.used.push(name);
    const { alias, columns } = SOURCES[name];
    const prepared = this.pick([
      "",
      "",
      ".distinct()",
      `.dropDuplicates(["${columns[1]}"])`,
      '.filter("k < 4")',
    ]);
    return `${name}.select(${quote(columns)}).alias("${alias}")${prepared}`;
  }

  private name(): string {
    return quote(this.pick(this.columns));
  }

  private column(): string {
    const source = this.pick(this.used);
    const { alias, columns } = SOURCES[source];
    const present = () => `col(${quote(`\`${this.pick(this.columns)}\``)})`;
    return this.oneOf(
      present,
      present,
      () => `col("${this.pick(columns)}")`,
      () => `col("${alias}.${this.pick(columns)}")`,
      this.hasMetItself ? present : () => `${source}.col("${this.pick(columns)}")`,
    );
  }

  private value(): string {
    const column = this.column();
    return this.pick([
      column,
      column,
      `${column}.alias("w")`,
      `${column}.cast("string")`,
      `${column}.try_cast("double").try_cast("int").alias("w")`,
      `F.when(${column}.isNull(), 0).otherwise(1)`,
      `F.length(${column}).plus(1)`,
    ]);
  }

  private call(): string {
    const keepingOrder = () => this.projection();
    const reordering = () => {
      this.isInOrder = false;
      return this.used.length < 3 && this.pick([true, false]) ? this.join() : this.regrouping();
    };
    return this.oneOf(keepingOrder, keepingOrder, () => this.selection(), reordering, reordering);
  }

  private projection(): string {
    return this.oneOf(
      () => `select(${this.value()}, ${this.value()})`,
      () => `select("${SOURCES[this.pick(this.used)].alias}.*", ${this.value()})`,
      () => `withColumn(${this.pick(['"w"', this.name()])}, ${this.value()})`,
      () => `withColumn("w", F.explode(F.array(${this.column()})))`,
      () => `withColumnRenamed(${this.name()}, "${this.pick(["w", "v"])}")`,
      () => `toDF(${this.columns.map((_, index) => `"c${index}"`)})`,
      () => `drop(${this.name()})`,
      () => `drop(${this.column()})`,
      () => `na.fill(${this.pick(["0", '"?"'])})`,
      () => `alias("${this.pick(["o", "q"])}")`,
    );
  }

  private selection(): string {
    return this.oneOf(
      () => `filter(${this.column()}.isNotNull())`,
      () => `filter(F.length(${this.column()}).equalTo(1))`,
      () => `na.drop(${this.pick(['"any"', '"all"', "2"])})`,
      () => {
        this.isInOrder = false;
        return "distinct()";
      },
      () => {
        this.hasKnownRows = false;
        return `dropDuplicates([${this.name()}])`;
      },
      () => {
        this.hasKnownRows &&= this.isInOrder;
        return "limit(3)";
      },
    );
  }

  private join(): string {
    const key = this.column();
    const right = this.source();
    const condition = `${key}.cast("string").equalTo(${this.used.at(-1)}.col("k").cast("string"))`;
    return `join(${right}, ${this.pick(['"k"', '"k"', condition])}, "${this.pick(JOIN_TYPES)}")`;
  }

  private regrouping(): string {
    const aggregate = `F.${this.pick(["max", "count", "count_distinct"])}(${this.column()})`;
    return this.oneOf(
      () => `orderBy(${this.column()}.desc())`,
      () => `${this.pick(["groupBy", "groupBy", "rollup", "cube"])}(${this.value()}).agg(${aggregate})`,
      () => `groupBy(${this.column()}).pivot(${this.name()}, ["1", "3"]).agg(${aggregate})`,
      () => `withColumn("w", F.rank().over(Window.partitionBy(${this.column()}).orderBy(${this.column()})))`,
      () => `unpivot([${this.column()}], [${this.column()}], "c", "w")`,
      () => this.setOperation(),
    );
  }

  private setOperation(): string {
    this.hasMetItself = true;
    return this.oneOf(
      () => `${this.pick(["union", "unionByName", "intersect", "intersectAll"])}(${this.frame})`,
      () => `${this.pick(["except", "exceptAll"])}(${this.frame}.limit(0))`,
    );
  }
}
