/** CSV as ordinary programs export it. Each file is read rightly, or refused with the option that settles it. */
import { describe, expect, test } from "vitest";
import { days, folderWith, read, readText } from "./support.js";

const csv = (content, options = {}) => readText("csv", content, options);
const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** The schema and the number of rows. */
async function outline(content, options) {
  const { schema, rows } = await csv(content, options);
  return `${schema} ${rows.length}`;
}

const colours = numbered(12, (index) => ["green;oak", "grey;ash", "teal;elm"][index % 3]);
const parts = numbered(12, (index) => `part${index},${["left", "right"][index % 2]},ok`);
const sales = "Oslo,14,3,9\nLima,2,40,7\nPune,8,1,30\n";

describe("the header", () => {
  test.each([
    ["of one column of lists", `Wood finish\n${colours}`, "Wood finish:string 12"],
    ["of one column of decimal commas", "Preis netto\n1,5\n12,25\n3\n", "Preis netto:double 3"],
    ["of one column of remarks", "Free remarks\nfine\nslow; late\nok\n", "Free remarks:string 3"],
    ["with empty names", `piece,,\n${parts}`, "piece:string,_c1:string,_c2:string 12"],
    ["with empty names over words", "name,,\nAda,x,y\nBo,z,w\n", "name:string,_c1:string,_c2:string 2"],
    ["with an empty last name", "wer,wo,\nAda,Ulm,x\nBo,Hof,y\n", "wer:string,wo:string,_c2:string 2"],
    ["with years downward", `Ort,2021,2020,2019\n${sales}`, "Ort:string,2021:int,2020:int,2019:int 3"],
    ["with census years", "Ort,1990,2000\nUlm,5,1999\n", "Ort:string,1990:int,2000:int 1"],
    ["of only years", "2022,2023\n5,6\n", "2022:int,2023:int 1"],
    ["with one year", "country,2024\nPeru,5\nChad,6\n", "country:string,2024:int 2"],
    ["with weeks", "Ort,1,2,3,4\nUlm,5,0,2,9\n", "Ort:string,1:int,2:int,3:int,4:int 1"],
    ["with sizes", `item,36,38,40\n${sales}`, "item:string,36:int,38:int,40:int 3"],
    ["with dates", "Ort,2024-01-31,1/2/2024\nUlm,5,6\n", "Ort:string,2024-01-31:int,1/2/2024:int 1"],
    ["of a pandas matrix", ",0,1\n0,0.5,1.5\n1,2.5,0.25\n", "_c0:int,0:double,1:double 2"],
    ["of one without its index", "0,1,2\n0.5,1.5,0.1\n2.5,0.2,9.5\n", "0:double,1:double,2:double 2"],
    ["of R", '"","x"\n"1",NA\n"2",3\n', "_c0:int,x:int 2"],
    ["that joined files repeat", "\ufeffk,v\na,1\n\ufeffk,v\nb,2\nk,v\nc,3\n", "k:string,v:int 3"],
    ["in a file with a blank line after each", "k,v\r\r\na,1\r\r\nb,2\r\r\n", "k:string,v:int 2"],
    ["below comments", "# made by a logger, v2\n# site 4\nt,v\n1,2\n", "t:int,v:int 1"],
    ["below a title, with years", "Output\nOrt;2023;2024\nUlm;5;6\n", "Ort:string,2023:int,2024:int 1"],
    ["below a title and a gap", "Unsere Büros\n\nWo;Wer\nUlm;Ada\n", "Wo:string,Wer:string 1"],
    [
      "below padded notes",
      "Statement,,,\nAccount,Main,,\nBalance,120,,\nDay,Payee,Out,In\n2024-01-05,Shop,12,\n2024-01-06,Pay,,900\n",
      "Day:date,Payee:string,Out:int,In:int 2",
    ],
    [
      "below more notes than there are rows",
      "Konto:;DE02;\nInhaber:;Ada;\nVon:;01.01.2024;\nBis:;31.01.2024;\nSaldo:;1.200,50;\n\nTag;Text;Wert;Art\n05.01.2024;Miete;-800,00;L\n",
      "Tag:date,Text:string,Wert:double,Art:string 1",
    ],
    [
      "below notes, with a separator after each line",
      `"Origin","Census",\n\n"Revised","2023-05-01",\n\n"Land","Key","2001","2002",\n"Peru","PE","7","",\n"Chad","TD","8","9",\n`,
      "Land:string,Key:string,2001:int,2002:int 2",
    ],
  ])("%s", async (_, content, expected) => {
    expect(await outline(content)).toBe(expected);
    expect(await outline(content, { header: true })).toBe(expected);
  });

  test.each([
    [sales, 3],
    ["1,2,3\n4,5,6\n", 2],
    ["Ada,1,2\nBo,7,3\n", 2],
    ["Ada,1990\nBo,1985\n", 2],
    ["0,0,0\n0.1,0.5,2.5\n0.2,0.7,3.5\n", 3],
    ["1\t\\N\tAda\n2\t5\tBo\n", 2],
    ["1,-\n2,5\n", 2],
    ["2024-01-01,5\n2024-01-02,6\n", 2],
    [colours, 12],
  ])("is missing from %j", async (content, count) => {
    expect(await outline(content)).toMatch(new RegExp(`^_c0:.* ${count}$`));
  });

  test.each([
    `Wo,10,20,30\n${sales}`,
    "Wo,2024\nUlm,5\nHof,7\n",
    "region,7,3\nUlm,5,1\nHof,7,2\n",
    "1,2,3,4\n9,2,7,1\n",
    "Ada,NA\nBo,5\n",
    "ada@example.com,Ulm\nbo@example.org,Hof\n",
    parts,
  ])("is left to the option in %j", async (content) => {
    await expect(csv(content)).rejects.toThrow(/may hold names or values.*`header`/);
    const count = content.trim().split("\n").length;
    expect((await csv(content, { header: true })).rows).toHaveLength(count - 1);
    expect((await csv(content, { header: false })).rows).toHaveLength(count);
  });

  test.each([
    ["Wood finish\ngreen;oak\ngrey;ash\n", "Wood finish:string 2", "green:string,oak:string 1"],
    ["Unsere Büros,\nWo,Wer\nUlm,Ada\n", "Unsere Büros:string,_c1:string 2", "Wo:string,Wer:string 1"],
    [
      "at,in,out\nwhen,kg,kg\na,1,2\nb,3,4\nc,5,6\n",
      "at:string,in:string,out:string 4",
      "when:string,kg1:int,kg2:int 3",
    ],
    ["Wo,Menge,\nx,2022,2023\na,5,6\n", "Wo:string,Menge:int,_c2:int 2", "x:string,2022:int,2023:int 1"],
    ["a,b,c\n,kg,\n1,2,3\n4,5,6\n7,8,9\n", "a:int,b:string,c:int 4", "_c0:int,kg:int,_c2:int 3"],
  ])("may be either of the first lines of %j", async (content, first, second) => {
    await expect(csv(content)).rejects.toThrow(/UNABLE_TO_INFER_SCHEMA.*`skipRows`/);
    expect(await outline(content, { header: true })).toBe(first);
    expect(await outline(content, { skipRows: 1 })).toBe(second);
  });

  test("is found by the names of a schema, and of the files before", async () => {
    expect((await csv("Unsere Büros\nWo;Wer\nUlm;Ada\n", { schema: "wer STRING, wo STRING" })).rows).toEqual([
      ["Ada", "Ulm"],
    ]);
    const folder = folderWith({ "1.csv": "Ort,2021,2022\nUlm,1,2\n", "2.csv": "Ort,2023,2024\nHof,3,4\n" });
    expect((await read("csv", folder)).rows).toEqual([
      ["Ulm", 1, 2, null, null],
      ["Hof", null, null, 3, 4],
    ]);
  });
});

test.each(["^", "~", " ", "\x01"])("%j between fields is not taken for one column", async (sep) => {
  const content = "k,v,w\na,1,x\nb,2,y\n".replaceAll(",", sep);
  await expect(csv(content)).rejects.toThrow(/`sep`/);
  expect(await outline(content, { sep })).toBe("k:string,v:int,w:string 2");
});

test("no error advises dropping rows", async () => {
  const error = await csv("a,b\n1,2\n3,4,5\n6,7\n").catch((thrown) => thrown);
  expect(error.message).toMatch(/skipRows/);
  expect(error.message).not.toMatch(/DROPMALFORMED/);
});

describe("a mark for a missing value", () => {
  test.each(["NA", "NULL", "null", "\\N", "#N/A", "n/a", "None", "<NA>", "..", ":"])("%s", async (mark) => {
    expect(
      await csv(`n,d,b,s,only\n${mark},2024-01-05,TRUE,x,${mark}\n2.5,${`${mark},`.repeat(3)}${mark}\n`),
    ).toEqual({
      schema: "n:double,d:date,b:boolean,s:string,only:string",
      rows: [
        [null, days("2024-01-05"), true, "x", mark],
        [2.5, null, null, mark, mark],
      ],
    });
  });

  test.each([
    ["k,v\na,yes\nb,no\nc,n/a\n", {}, ["yes", "no", "n/a"]],
    ["k,v\na,0000-00-00\nb,1970-01-02\n", {}, [null, 1]],
    ["k,v\na,NA\nb,02|01|1970\n", { dateFormat: "dd|MM|yyyy" }, [null, 1]],
    ["k,v\na,NA\nb,1\nc,?\n", { nullValue: "?" }, ["NA", "1", null]],
    ["k,v\na,NA\nb,1\n", { inferSchema: false }, ["NA", "1"]],
    ["k,v\na,NA\nb,1\n", { schema: "k STRING, v INT" }, [null, 1]],
    ["k,v\na,NA\nb,1\n", { schema: "k STRING, v INT", mode: "DROPMALFORMED" }, [1]],
  ])("in %j with %j", async (content, options, values) => {
    expect((await csv(content, options)).rows.map((row) => row[1])).toEqual(values);
  });

  test("stays text when text turns up far down", async () => {
    const { rows } = await csv(`k,v\na,NA\n${"a,1\n".repeat(20_000)}a,ZA\n`);
    expect(rows[0]).toEqual(["a", "NA"]);
  });
});

test.each([
  [["4471", "31e9042"], "string"],
  [["4471", "12E3"], "string"],
  [["1E10", "2E11"], "string"],
  [["0.5", "7e-4000"], "string"],
  [["192.168.100.200", "10.200.100.101"], "string"],
  [["4711-3-12", "5120-1-9"], "string"],
  [["1e+05", "3"], "double"],
  [["1e5", "3"], "double"],
  [["12E3", "0.5"], "double"],
  [["1.0E10", "3"], "double"],
])("%j is %s", async (cells, type) => {
  expect((await csv(`k,v\n${cells.map((cell) => `x,${cell}\n`).join("")}`)).schema).toBe(
    `k:string,v:${type}`,
  );
});

test("a date format's order holds for dates that it does not quite fit", async () => {
  const options = { dateFormat: "dd/MM/yyyy" };
  expect((await csv("a,b\n2/1/1970,1/13/1970\n", options)).rows).toEqual([[1, "1/13/1970"]]);
});

describe("text that is not UTF-8", () => {
  /** By way of the decoder, since Node has no encoder for these. */
  function encoded(text, encoding) {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const characters = new TextDecoder(encoding).decode(bytes, { stream: true });
    return Buffer.from([...text].map((character) => characters.indexOf(character)));
  }
  const fileOf = (text, encoding) => encoded(`id,text\n1,${text}\n`, encoding);

  test.each([
    ...[
      "Zürich",
      "Straße",
      "Ærø",
      "Tromsø",
      "Växjö",
      "Hämeenlinna",
      "crème brûlée",
      "Noël à Liège",
      "cœur",
      "où",
    ],
    ...[
      "L’Haÿ-les-Roses",
      "« Été »",
      "¿Qué año?",
      "1º 2ª nºs",
      "São João",
      "Camões",
      "maçã",
      "Forlì",
      "però più",
    ],
    ...[
      "història",
      "Þórður",
      "Alþingi",
      "Mýrdal",
      "Škoda",
      "Miloš",
      "België",
      "£5m",
      "5 m³",
      "20 °C",
      "½ l",
      "5 µm",
    ],
    ...[
      "„Zitat“",
      "it’s",
      "Köln–Bonn",
      "Acme®",
      "§ 5",
      "äöü",
      "æøå",
      "MÜLLER",
      "Umsatz¹",
      "Logroño",
      "dell’acqua",
    ],
  ])("%s is Western", async (text) => {
    expect((await csv(fileOf(text, "windows-1252"))).rows).toEqual([[1, text]]);
  });

  test.each(
    Object.entries({
      "windows-1250": [
        "Wrocław",
        "Gdańsk",
        "Łukasz",
        "Michał",
        "Dvořák",
        "Plzeň",
        "Győr",
        "Petrović",
        "Iaşi",
      ],
      "iso-8859-2": ["Śląsk", "Budějovice"],
      "iso-8859-15": ["5 €"],
      "windows-1251": ["нет", "Омск"],
      "windows-1253": ["όχι"],
      "windows-1254": ["İzmir", "Ayşe", "Iğdır"],
      "windows-1257": ["Šiauliai"],
      macintosh: [
        "Malmö",
        "Düsseldorf",
        "Orléans",
        "Genève",
        "España",
        "María",
        "Málaga",
        "Straße",
        "Tromsø Sør",
      ],
    }).flatMap(([encoding, texts]) => texts.map((text) => [text, encoding])),
  )("%s in %s needs the option", async (text, encoding) => {
    await expect(csv(fileOf(text, encoding), { mode: "DROPMALFORMED" })).rejects.toThrow(
      /line 2.*`encoding`/,
    );
    expect((await csv(fileOf(text, encoding), { encoding })).rows).toEqual([[1, text]]);
  });

  test("from DOS, in a header, in JSON or far down is refused too", async () => {
    const dos = Buffer.from("Gr\x94\xe1e,k\n1,x\n", "latin1");
    await expect(csv(dos)).rejects.toThrow(/line 1.*`encoding`/);
    expect((await csv(dos, { encoding: "cp850" })).schema).toBe("Größe:int,k:string");
    await expect(readText("json", encoded('{"a":"Gdańsk"}', "windows-1250"))).rejects.toThrow(/`encoding`/);
    const long = encoded(`k,v\n${"1,plain\n".repeat(10_000)}2,Gdańsk\n`, "windows-1250");
    await expect(csv(long)).rejects.toThrow(/line 10002.*`encoding`/);
  });

  test("may have one odd word among many Western ones", async () => {
    const words = [..."abcdefghijkl"].map((letter) => `${letter}über`).join(" ");
    expect((await csv(fileOf(`${words} Nicolòs cafèe`, "windows-1252"))).rows).toHaveLength(1);
  });
});
