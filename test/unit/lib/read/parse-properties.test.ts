import fc from "fast-check";
import { expect, test } from "vitest";
import { answerFile } from "../../../../lib/answer-file.ts";
import { InputError, parse } from "../../../../lib/index.ts";
import { fullWidth, gridOf, puzzles } from "../../../support/grids.ts";

const encodings = fc.constantFrom(
  (text) => text,
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
);

const lineStyles = fc.record({
  separator: fc.constantFrom("", " ", "  ", "\t", ",", ", ", ";"),
  quote: fc.constantFrom("", '"'),
  emptyCellsAfter: fc.nat(2),
  spaces: fc.constantFrom("", " ", "\u3000 "),
  lowerCase: fc.boolean(),
  wide: fc.boolean(),
  above: fc.array(fc.constantFrom("", "  ", ",,,", '"";""', "# 1 2", " # メモ"), { maxLength: 2 }),
  end: fc.constantFrom("\n", "\r\n", "\r"),
});

function writeLine(fields, style) {
  const quote = style.separator && style.quote;
  const cells = [...fields, ...Array(style.emptyCellsAfter).fill("")];
  let line = cells.map((cell) => quote + cell + quote).join(style.separator);
  if (style.lowerCase) line = line.toLowerCase();
  if (style.wide) line = fullWidth(line);
  return [...style.above, style.spaces + line + style.spaces, ""].join(style.end);
}

/** Every line has a style of its own. */
const files = fc.record({
  grids: fc.array(puzzles(5, 6), { minLength: 1, maxLength: 3 }),
  styles: fc.array(lineStyles, { minLength: 1 }),
  titles: fc.array(fc.constantFrom("Sample Input 1", "入力例 1", "N,M", "2026-04-18"), {
    maxLength: 2,
  }),
  finalLineEnd: fc.boolean(),
  encode: encodings,
});

function writeFile({ grids, styles, titles, finalLineEnd, encode }, corrupt = (rows) => rows) {
  let written = 0;
  const style = () => styles[written++ % styles.length];
  const lines = grids.flatMap((rows, at) => {
    const sizeStyle = style();
    return [
      writeLine([rows.length, rows[0].length], {
        ...sizeStyle,
        separator: sizeStyle.separator || " ",
      }),
      ...(at === grids.length - 1 ? corrupt(rows) : rows).map((row) =>
        writeLine([...row], style()),
      ),
    ];
  });
  const text = [...titles.map((title) => `${title}\n`), ...lines].join("");
  return encode(finalLineEnd ? text : text.replace(/[\r\n]+$/, ""));
}

test("text parses to the same grids in any mix of accepted variations", () => {
  const expectSameGrids = (file) => expect(parse(writeFile(file))).toEqual(file.grids.map(gridOf));
  fc.assert(fc.property(files, (file) => void expectSameGrids(file)));
});

test("JSON parses to the same grids in any encoding", () => {
  fc.assert(
    fc.property(files, fc.nat(2), ({ grids, encode, styles: [{ wide }] }, indent) => {
      const objects = grids.map((rows) => ({ grid: wide ? rows.map(fullWidth) : rows }));
      const json = JSON.stringify(objects.length === 1 ? objects[0] : objects, null, indent);
      expect(parse(encode(json))).toEqual(grids.map(gridOf));
    }),
  );
});

test("JSON Lines with rows as arrays of cells parses to the same grids", () => {
  fc.assert(
    fc.property(files, fc.infiniteStream(fc.boolean()), ({ grids, encode }, asNumber) => {
      const cellsOf = (row) => [...row].map((cell) => (asNumber.next().value && +cell) || cell);
      const lines = grids.map((rows) => JSON.stringify({ grid: rows.map(cellsOf) }));
      expect(parse(encode(lines.join("\n")))).toEqual(grids.map(gridOf));
    }),
  );
});

test("invisible characters, anywhere in text or JSON, change nothing", () => {
  const invisible = fc.constantFrom(
    ..."\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\u2068\ufeff\xad\x1a",
  );
  const insertions = fc.array(fc.tuple(fc.nat(), invisible), { minLength: 1 });
  fc.assert(
    fc.property(files, fc.boolean(), insertions, (file, asJson, additions) => {
      const json = JSON.stringify(file.grids.map((grid) => ({ grid })));
      const text = [...(asJson ? json : writeFile({ ...file, encode: String }))];
      for (const [at, character] of additions) text.splice(at % (text.length + 1), 0, character);
      expect(parse(text.join(""))).toEqual(file.grids.map(gridOf));
    }),
  );
});

test.each([
  ["a row dropped", (rows, at) => rows.toSpliced(at, 1)],
  ["a row doubled", (rows, at) => rows.toSpliced(at, 0, rows[at])],
  ["a cell dropped", (rows, at) => rows.with(at, rows[at].slice(1))],
  ["a cell added", (rows, at) => rows.with(at, `${rows[at]}7`)],
])("in any variation, %s in the last puzzle is refused", (_, corrupt) => {
  fc.assert(
    fc.property(files, fc.nat(), (file, at) => {
      expect(() => parse(writeFile(file, (rows) => corrupt(rows, at % rows.length)))).toThrow(
        InputError,
      );
    }),
  );
});

const TITLES = fc.array(
  fc.constantFrom("My puzzles", "Set {a}", 'The "grid" set', "# 1 2", '# {"grid": ["SG"]}'),
  { maxLength: 3 },
);

test("titles with braces, quotes or the word grid, and comments with JSON, are skipped", () => {
  fc.assert(
    fc.property(files, TITLES, (file, titles) => {
      expect(parse(writeFile({ ...file, titles }))).toEqual(file.grids.map(gridOf));
    }),
  );
});

/** A JSON string, with each character written plainly, as a short escape, or as a \u escape. */
function jsonString(text, useUnicodeEscape) {
  const write = (character) =>
    useUnicodeEscape.next().value
      ? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`
      : JSON.stringify(character).slice(1, -1);
  return `"${[...text].map(write).join("")}"`;
}

const SPACES = ["", ..." \t\n\r\f\v\xa0\u2028\u3000", "\r\n", "\u200b"];
const stringStyles = fc.record({
  before: fc.constantFrom(...SPACES),
  after: fc.constantFrom(...SPACES, ",", ";;", ',""', "，"),
  separator: fc.constantFrom(...SPACES, ",", ";", ",\n", "，"),
  quote: fc.constantFrom("", "", '"', "＂"),
  convert: fc.constantFrom(String, fullWidth, (text) => text.toLowerCase()),
});

const unicodeEscapes = fc.oneof(
  { weight: 3, arbitrary: fc.infiniteStream(fc.constant(false)) },
  { weight: 1, arbitrary: fc.infiniteStream(fc.boolean()) },
);

/** A JSON file in any spelling of its rows, with any spaces and comments between its tokens. */
const jsonFiles = fc
  .record({
    rows: puzzles(3, 4),
    style: stringStyles,
    useUnicodeEscape: unicodeEscapes,
    rowsAs: fc.constantFrom("strings", "strings", "cells", "numbers", "decimals"),
    inArray: fc.boolean(),
    gaps: fc.array(fc.constantFrom("", "", " ", "\n", "\r\n\t", " # note\n"), { minLength: 1 }),
  })
  .map(({ rows, style, useUnicodeEscape, rowsAs, inArray, gaps }) => {
    const { before, after, separator, quote, convert } = style;
    const stringOf = (cells) => {
      const fields = [...cells].map((cell) => quote + convert(cell) + quote);
      return jsonString(before + fields.join(separator) + after, useUnicodeEscape);
    };
    const cellOf = (cell) => {
      if (rowsAs === "cells" || /[SG]/.test(cell)) return stringOf(cell);
      return rowsAs === "decimals" ? `${cell}.0` : cell;
    };
    const arrayOf = (items) => ["[", ...items.flatMap((item) => [",", item]).slice(1), "]"].flat();
    const rowOf = (row) => (rowsAs === "strings" ? stringOf(row) : arrayOf([...row].map(cellOf)));
    const puzzle = ["{", '"grid":', ...arrayOf(rows.map(rowOf)), "}"];
    const tokens = inArray ? arrayOf([puzzle]) : puzzle;
    return tokens.map((token, at) => token + gaps[at % gaps.length]).join("");
  });

test("whatever is answered as a JSON file is refused among the titles", () => {
  fc.assert(
    fc.property(files, TITLES, jsonFiles, TITLES, (file, above, json, below) => {
      fc.pre(answerFile(Buffer.from(file.encode(json))).status === "solved");
      const mixed = writeFile({ ...file, titles: [...above, json, ...below] });
      expect(() => parse(mixed)).toThrow(InputError);
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
});

test("any bytes give either valid grids or an InputError", () => {
  const damaged = fc
    .tuple(
      fc.oneof(
        files.map((file) => writeFile(file)),
        fc.constant('[{"grid": ["1S", "G2"]}, {"grid": ["SG"]}]'),
      ),
      fc.nat(),
      fc.nat(3),
      fc.uint8Array({ maxLength: 3 }),
    )
    .map(([file, position, cut, added]) => {
      const bytes = [...Buffer.from(file)];
      return Uint8Array.from(bytes.toSpliced(position % bytes.length, cut, ...added));
    });
  const randomTokens = fc.string({
    unit: fc.constantFrom(...'12SG ,\t"\n\n#[]{}:\\', '"grid"'),
    maxLength: 30,
  });

  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), damaged, randomTokens), (input) => {
      let grids = [];
      try {
        grids = parse(input);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^found \P{C}{1,350}$/u);
        return;
      }
      expect(grids).not.toEqual([]);
      for (const { rows, columns, cells } of grids) {
        expect(cells.split("\n").map((row) => row.length)).toEqual(Array(rows).fill(columns));
        expect(cells.replace(/[1-9\n]/g, "")).toMatch(/^(SG|GS)$/);
      }
    }),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});
