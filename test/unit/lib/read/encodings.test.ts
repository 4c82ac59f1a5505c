import fc from "fast-check";
import { decode, encode } from "iconv-lite";
import { expect, test } from "vitest";
import { parse } from "../../../../lib/index.ts";
import {
  errorOf,
  expectWholeOrRefused,
  fullWidth,
  GRID,
  puzzles,
  ROWS,
  textOf,
} from "../../../support/grids.ts";

const TITLES = {
  "windows-1252": ["Rätsel für das Café", "Größe 3", "Série n°1", "“Été” – 2026", "– 1 –"],
  "windows-1251": ["Задача 1", "Строки;Столбцы", "Мама"],
  macintosh: ["Énigme à résoudre", "Süd 1", "Größe"],
  "iso-8859-7": ["Γρίφος 2", "Α"],
  shift_jis: ["入力例 １", "テスト1", "ﾃｽﾄ｡"],
  "euc-jp": ["練習問題 その一", "問題１", "第２回", "れい"],
  gbk: ["样例输入 1", "第１题", "行，列"],
  big5: ["範例 1", "許功蓋"],
  "euc-kr": ["예제 입력 1", "문제"],
};
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(Object.entries(TITLES))("comments and one title in %s are skipped", (page, titles) => {
  const comments = titles.map((title) => `# ${title}`);
  for (const title of titles) {
    const text = [title, "3 4", ...comments, ...ROWS];
    const json = [...comments, JSON.stringify({ grid: ROWS }), ...comments];
    for (const lines of [text, json])
      expect(parse(encode(lines.join("\r\n"), page))).toEqual([GRID]);
  }
});

const pages = [...Object.keys(TITLES), "gb18030", "utf-8"];
const encoders = fc.oneof(
  fc.constantFrom(...pages).map((page) => (text) => encode(text, page)),
  fc.tuple(fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le"), fc.boolean()).map(
    ([page, addBOM]) =>
      (text) =>
        encode(text, page, { addBOM }),
  ),
  // As a gateway passes it on, after decoding it as UTF-8.
  fc.constantFrom(...pages).map((page) => (text) => Buffer.from(String(encode(text, page)))),
);

const STRAY = [..."\u200b\u202e\ufeff\ufe0f\u3164\u2800\u0301\xa0\xad\x07\x7f\u{e0041}", "\x1b[1m"];

const parts = fc.record({
  rows: puzzles(3, 4),
  title: fc.constantFrom("", "", "Sample\n", "\n"),
  separator: fc.constantFrom("", " ", ","),
  wide: fc.constantFrom("nothing", "cells", "everything"),
  stray: fc.oneof(fc.constant(""), fc.constantFrom(...STRAY)),
  encoder: encoders,
});

function bytesOf({ rows, title, separator, wide, stray, encoder }) {
  const size = [rows.length, rows[0].length].join(separator || " ");
  const lines = [size, ...rows.map((row) => [...row].join(separator))];
  let text = lines.map((line) => `${line[0]}${stray}${line.slice(1)}\n`).join("");
  if (wide === "cells") text = text.replace(/[\dSG](?!m)/g, fullWidth);
  if (wide === "everything") text = text.replace(/[\dSG ](?!m)/g, fullWidth).replaceAll(",", "，");
  return encoder(title + text);
}

const cleanParts = parts.map(({ rows, title }) => {
  return { rows, title, separator: "", stray: "", encoder: (text) => Buffer.from(text) };
});

test("in any encoding and with any stray character, a puzzle is read or refused, never skipped", () => {
  const property = fc.property(parts, cleanParts, fc.boolean(), (part, clean, isFirst) => {
    const joined = isFirst ? [part, clean] : [clean, part];
    const grids = joined.map(({ rows }) => rows);
    expectWholeOrRefused(Buffer.concat(joined.map(bytesOf)), grids);
  });
  fc.assert(property, { numRuns: 20 * fc.readConfigureGlobal().numRuns });
});

test("a full-width puzzle that was opened as Windows-1252, and saved as UTF-8, is refused", () => {
  const property = fc.property(puzzles(3, 4), (rows) => {
    const garbled = decode(Buffer.from(fullWidth(textOf(rows))), "windows-1252");
    expect(errorOf(garbled + textOf(ROWS)).code).toBe("bad_encoding");
  });
  fc.assert(property);
});

test("a part in another encoding between two parts in UTF-16 is refused", () => {
  const writers = fc.constantFrom(
    textOf,
    (rows) => textOf(rows).replaceAll("\n", "\r\n"),
    (rows) => `${JSON.stringify({ grid: rows })}\n`,
    (rows) => (rows[0].length > 2 ? textOf(rows).replace(" ", "x") : textOf(rows)),
    (rows) => utf16(`\ufeff${textOf(rows)}`).swap16(),
    // Each odd number of bytes shifts the UTF-16 that follows it.
    (rows) =>
      Buffer.concat([Buffer.from("Title\r\n"), utf16(textOf(rows)), Buffer.from("End\r\n")]),
  );
  const property = fc.property(puzzles(3, 12), writers, (rows, write) => {
    const all = [utf16("\ufeff# a\n"), Buffer.from(write(rows)), utf16(`\n${textOf(ROWS)}`)];
    expect(errorOf(Buffer.concat(all)).code).toBe("bad_encoding");
  });
  fc.assert(property);
});

test("UTF-16 text whose bytes resemble a size line or a row is read", () => {
  // In the first, the bytes of "ル〉" and the line end are "0", a tab, "0" and CR.
  for (const title of ["〈サンプル〉", "「例〉」", "問題の説明 服", "不上卓朱"]) {
    const file = utf16(`\ufeff${title}\r\n${textOf(ROWS)}`);
    expect(parse(file)).toEqual([GRID]);
    expect(parse(file.swap16())).toEqual([GRID]);
  }
});
