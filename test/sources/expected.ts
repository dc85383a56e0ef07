// The rows that fixtures/generate.py writes.

export const FLAT = {
  schema:
    "id:int,flag:boolean,tiny:tinyint,small:smallint,narrow:bigint,medium:bigint,wide:bigint,single:float," +
    "real:double,word:string,text:string,bytes:binary,day:date,moment:timestamp," +
    "dec9:decimal(9,2),dec18:decimal(18,4),dec38:decimal(38,10)",
  rows: Array.from({ length: 140 }, (_, i) => {
    const n = BigInt(i);
    const values = [
      i % 3 === 0,
      i - 128,
      i * 200 - 15000,
      (n % 10n) - 5n,
      (n - 70n) * 10n ** 10n,
      ((n % 3n) - 1n) * (2n ** 63n - 1n - n),
      i / 4,
      i / 8 - 1,
      "é".repeat(i % 5),
      `this is row ${i}`,
      Uint8Array.of(i, 255),
      i * 100 - 7000,
      (n - 70n) * 10n ** 13n + 1n,
      (n - 70n) * 1001n,
      (n - 70n) * 10n ** 16n + n,
      (n - 70n) * 10n ** 35n + n,
    ];
    return [i, ...values.map((value) => (i % 7 === 3 ? null : value))];
  }),
};

const POINT = "struct<x:int,tags:array<string>>";

export const NESTED = {
  schema: `list:array<bigint>,grid:array<array<int>>,point:${POINT},points:array<${POINT}>,lookup:map<string,array<int>>`,
  rows: [
    [
      [1n, null, 3n],
      [[1], [], null, [2, 3]],
      [1, ["a"]],
      [[1, ["a", "b"]], null],
      { keys: ["a", "b"], values: [[1], null] },
    ],
    [null, [], null, null, { keys: [], values: [] }],
    [[], null, [null, null], [], null],
    [[4n], [[null]], [4, []], [[null, null]], { keys: ["c"], values: [[]] }],
  ],
};

export const UNUSUAL = {
  schema:
    "u8:smallint,u16:int,u32:bigint,u64:decimal(20,0),half:float,millis:timestamp_ntz,nanos:timestamp," +
    "fixed:binary,nothing:void",
  rows: [
    [255, 65535, 2n ** 32n - 1n, 2n ** 64n - 1n, -1.5, -1_000_000n, -1n, Uint8Array.of(97, 98, 99), null],
    [null, null, null, null, null, null, (2n ** 63n - 1n) / 1000n, null, null],
  ],
};
