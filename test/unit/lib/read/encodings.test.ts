import fc from "fast-check";
import { decode, encode } from "iconv-lite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { InputError, parse } from "../../../../lib/index.ts";
import { errorOf, fullWidth, GRID, gridOf, puzzles, ROWS, textOf } from "../../../support/grids.ts";

const TITLES = {
  "windows-1252": ["Rätsel für das Café", "Größe 3", "Série n°1", "“Été” – 2026", "Sör 1"],
  "windows-1251": ["Задача 1", "Строки;Столбцы", "Пример S1", "Мама"],
  macintosh: ["Énigme à résoudre", "Süd 1", "Größe"],
  cp866: ["Задача 1", "вход"],
  "iso-8859-7": ["Γρίφος 2", "Α"],
  shift_jis: ["入力例 １", "テスト1", "ﾃｽﾄ｡"],
  "euc-jp": ["練習問題 その一", "問題１", "第２回", "れい"],
  gbk: ["样例输入 1", "第１题", "行，列"],
  big5: ["範例 1", "許功蓋"],
  "euc-kr": ["예제 입력 1", "문제"],
};
const WITH_FULL_WIDTH_CELLS = ["shift_jis", "euc-jp", "gbk", "gb18030", "big5", "euc-kr"];

test.each(Object.entries(TITLES))("titles and comments in %s are skipped", (page, titles) => {
  const lines = fc.shuffledSubarray(titles);
  fc.assert(
    fc.property(lines, lines, fc.boolean(), (above, comments, asJson) => {
      const notes = comments.map((comment) => `# ${comment}`);
      const puzzle = asJson ? [JSON.stringify({ grid: ROWS })] : [...above, "3 4", ...ROWS];
      const file = [...notes, ...puzzle.toSpliced(-1, 0, ...notes), ...notes].join("\r\n");
      expect(parse(encode(file, page))).toEqual([GRID]);
    }),
  );
});

/** Decodes as Node 20.20 does. The tests run on a later version. */
class Node20TextDecoder extends TextDecoder {
  decode(bytes, options) {
    const isLatin1 = this.encoding === "windows-1252" && !options?.stream;
    return isLatin1 ? Buffer.from(bytes).toString("latin1") : super.decode(bytes, options);
  }
}

test.each([
  ["ASCII rows", textOf(ROWS)],
  ["rows with no-break spaces", textOf(ROWS).replace("4567", "4\xa05\xa06\xa07")],
])("a title with Windows-1252's dashes is skipped on Node 20 too, above %s", (_, puzzle) => {
  vi.stubGlobal("TextDecoder", Node20TextDecoder);
  onTestFinished(vi.unstubAllGlobals);
  expect(parse(encode(`– 1 –\n${puzzle}`, "windows-1252"))).toEqual([GRID]);
});

test.each(WITH_FULL_WIDTH_CELLS)(
  "a full-width puzzle in %s is read, also after many comments",
  (page) => {
    for (const titles of ["", "# note\n".repeat(30_000)]) {
      const file = encode(titles + fullWidth(textOf(["S134258976G"])) + textOf(ROWS), page);
      expect(parse(file)).toEqual([gridOf(["S134258976G"]), GRID]);
    }
  },
);

/** JIS X 0208's bytes are EUC-JP's without their top bit. */
const iso2022jp = (text) =>
  Buffer.from(
    text.replace(
      /\P{ASCII}+/gu,
      (run) => `\x1b$B${Buffer.from(encode(run, "euc-jp").map((byte) => byte & 0x7f))}\x1b(B`,
    ),
  );

const pages = [...WITH_FULL_WIDTH_CELLS, ...Object.keys(TITLES), "utf-8"];
const encoders = fc.oneof(
  fc.constantFrom(...pages).map((page) => (text) => encode(text, page)),
  fc.tuple(fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le"), fc.boolean()).map(
    ([page, addBOM]) =>
      (text) =>
        encode(text, page, { addBOM }),
  ),
  // As a gateway passes it on, after decoding it as UTF-8.
  fc.constantFrom(...pages).map((page) => (text) => Buffer.from(String(encode(text, page)))),
  fc.constant(iso2022jp),
);

const INVISIBLE = [
  ..."\u200b\u200d\u200e\u202e\u2060\ufeff\ufe0f\u3164\u2800\u0301\xa0\xad\x07\x7f\u{e0041}",
  "\x1b[1m",
];

const parts = fc.record({
  rows: puzzles(3, 4),
  title: fc.constantFrom("", "", "Sample\n", "\n"),
  separator: fc.constantFrom("", " ", ","),
  wide: fc.constantFrom("nothing", "cells", "everything"),
  invisible: fc.oneof(fc.constant(""), fc.constantFrom(...INVISIBLE)),
  encoder: encoders,
});

function bytesOf({ rows, title, separator, wide, invisible, encoder }) {
  const size = [rows.length, rows[0].length].join(separator || " ");
  const lines = [size, ...rows.map((row) => [...row].join(separator))];
  let text = lines.map((line) => `${line[0]}${invisible}${line.slice(1)}\n`).join("");
  if (wide === "cells") text = text.replace(/[\dSG](?!m)/g, fullWidth);
  if (wide === "everything") text = text.replace(/[\dSG ](?!m)/g, fullWidth).replaceAll(",", "，");
  return encoder(title + text);
}

const cleanParts = fc
  .record({ rows: puzzles(3, 4), title: fc.constantFrom("", "Sample\n") })
  .map((part) => ({ ...part, separator: "", invisible: "", encoder: Buffer.from }));
const parseJoined = (...joined) => parse(Buffer.concat(joined.map(bytesOf)));

test("a puzzle in a supported encoding, joined to a clean one, gives both grids", () => {
  const supported = fc.constantFrom("utf-8", ...WITH_FULL_WIDTH_CELLS);
  fc.assert(
    fc.property(parts, supported, cleanParts, (first, page, second) => {
      const encoded = { ...first, invisible: "", encoder: (text) => encode(text, page) };
      const grids = parseJoined(encoded, { ...second, title: "" });
      expect(grids).toEqual([gridOf(first.rows), gridOf(second.rows)]);
    }),
  );
});

test("in any encoding and with any invisible character, a puzzle is read or refused, never skipped", () => {
  fc.assert(
    fc.property(parts, fc.oneof(cleanParts, parts), (first, second) => {
      let grids = [];
      try {
        grids = parseJoined(first, second);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(grids).toEqual([gridOf(first.rows), gridOf(second.rows)]);
    }),
    { numRuns: 20 * fc.readConfigureGlobal().numRuns },
  );
});

describe.each([
  ["utf-8", "windows-1252"],
  ["utf-8", "windows-1251"],
  ["utf-8", "macintosh"],
  ["euc-jp", "windows-1252"],
  ["euc-jp", "shift_jis"],
  ["gbk", "windows-1251"],
  ["shift_jis", "windows-1252"],
  ["big5", "windows-1252"],
])("a puzzle in %s that was opened as %s and saved again", (encoding, mistake) => {
  test.each([
    ["full-width cells", fullWidth(textOf(ROWS))],
    ["full-width cells in one column", fullWidth(textOf([..."111111111SG"]))],
    ["full-width cells and commas", "２，２\n２，２\nＳ，Ｇ\n"],
    ["full-width spaces", "2　3\n1　2　3\n4　S　G\n"],
  ])("is not skipped as titles: %s", (_, puzzle) => {
    const garbled = decode(encode(puzzle, encoding), mistake);
    expect(errorOf(garbled + textOf(ROWS)).code).toMatch(/^(bad_encoding|missing_size)$/);
  });
});

test.each([
  ["utf-8", "windows-1252"],
  ["euc-jp", "windows-1252"],
  ["euc-jp", "shift_jis"],
])("full-width cells in %s that were opened as %s are refused at line 1", (page, mistake) => {
  const garbled = decode(encode(fullWidth(textOf(ROWS)), page), mistake);
  expect(errorOf(garbled + textOf(ROWS))).toMatchObject({ code: "bad_encoding", line: 1 });
});

test.each([
  ["windows-1251", "Пример Пример\nПример"],
  ["big5", "★ 問題 ★\n問題1"],
  ["euc-jp", "文?\n文?"],
])("titles in %s are not taken for garbled cells when a character repeats", (page, titles) => {
  expect(parse(encode(`${titles}\n${textOf(ROWS)}`, page))).toEqual([GRID]);
});

describe.each(WITH_FULL_WIDTH_CELLS)("a title with a border in %s", (page) => {
  const boxes = [
    "┌────┐\n│ 例 1 │\n└────┘\n",
    "◆────◆\n│    │\n◆────◆\n",
    "■■■■■■\n■ 1 ■\n■■■■■■\n",
    "★☆☆☆☆★\n★☆☆☆☆★\n",
    "＋－－－＋\n｜ 1 ｜\n＋－－－＋\n",
  ];

  test("is skipped", () => {
    for (const box of boxes) expect(parse(encode(box + textOf(ROWS), page))).toEqual([GRID]);
  });

  test("does not decide the encoding of the rows below it", () => {
    for (const other of WITH_FULL_WIDTH_CELLS) {
      const puzzles = encode(fullWidth(textOf(ROWS)) + textOf(ROWS), other);
      const file = Buffer.concat([encode("──── Sample ────\n", page), puzzles]);
      expect(parse(file)).toEqual([GRID, GRID]);
    }
  });
});

test.each(["?\xad ?\n??\n", "? ?\n?\xad?\n"])(
  "the lost cells %j are not skipped as titles when one line has a soft hyphen",
  (puzzle) => {
    const file = encode(puzzle + textOf(ROWS), "windows-1252");
    expect(errorOf(file)).toMatchObject({ code: "bad_encoding", line: 1 });
  },
);

test("a puzzle in terminal colours is not skipped as titles", () => {
  const coloured = textOf(ROWS).replace(/.+/g, "\x1b[32m$&\x1b[0m");
  expect(errorOf(coloured + textOf(ROWS))).toMatchObject({ code: "bad_encoding", line: 1 });
});

test.each([
  "???\n---\n???",
  "?\n??",
  "\x1b[1m====\x1b[0m\n\x1b[31m問題\x1b[0m\n\x1b[1m====\x1b(B\x1b[m",
  "§§§\n°°°\n±±±",
  "°º°º°\n°º°º°",
  "«»\n©2026\n— 1 —\n— 2 —",
  "┌─┬─┐\n└─┴─┘\n★☆ 1 ★☆\n★☆★☆",
  "1️⃣",
  "なぜ?\n本当?",
  "———\nTitle\n———",
  "¯¯¯\nTitle\n¯¯¯",
  "問題1\n第2回",
  "Año 1\nDía 2",
  "Тест 1 из 2\nТест Тест\nТест S1",
  "入力\xa01\n問題 ±",
])("the titles %j are skipped", (titles) => {
  expect(parse(`${titles}\n${textOf(ROWS)}`)).toEqual([GRID]);
});
