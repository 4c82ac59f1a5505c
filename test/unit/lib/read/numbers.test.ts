import fc from "fast-check";
import { expect, test } from "vitest";
import { errorOf } from "../../../support/grids.ts";

const CAUSE = /spreadsheet.*number.*as text/;
const errorIn = (row, columns) => errorOf(`2 ${columns}\n${"SG".padEnd(columns, "1")}\n${row}\n`);

test.each([
  ["1.23457E+12", 13, 2],
  ["1.23457e+12,,", 13, 2],
  ["1,23457E+12;", 13, 3],
  ['"1,23457E+12"', 13, 1],
  ["1.23456789123457E+016", 17, 2],
  ["1.23E12", 13, 2],
  ["1E+13", 13, 2],
  ["１．２Ｅ＋１２", 13, 2],
  ["12345678912345600", 17, 16],
  ["12345678912346000", 17, 15],
  ["10000000000000000", 16, 2],
  ['"12,345,678,912,345,600"', 17, 1],
  ["1.234.567", 7, 2],
  ["1 234 567", 7, 3],
  ["4567.0", 4, 5],
  ["4.567,00", 4, 1],
])("%s, for a row of %i, is explained as a number at column %i", (row, columns, column) => {
  const message = expect.stringMatching(CAUSE);
  expect(errorIn(row, columns)).toMatchObject({ code: "bad_cell", line: 3, column, message });
});

test.each(["en", "de", "de-CH", "fr", "sv", "ru", "en-IN", "ar-u-nu-latn"])(
  "a row that is formatted for the locale %s is explained",
  (locale) => {
    const formats = [
      { maximumSignificantDigits: 15 },
      { notation: "scientific", minimumFractionDigits: 2 },
    ].map((options) => new Intl.NumberFormat(locale, options));
    const rows = fc.stringMatching(/^[1-9]{5,40}$/, { size: "max" });
    fc.assert(
      fc.property(rows, fc.constantFrom(...formats), (row, format) => {
        expect(errorIn(`"${format.format(BigInt(row))}"`, row.length).message).toMatch(CAUSE);
      }),
    );
  },
);

test.each([
  ["4507", 4],
  ["4560", 4],
  ["45.7", 4],
  ["4E67", 4],
  ["4 567", 4],
  ["4,56,7", 4],
  ["4.567", 5],
  ["123456789123450", 15],
  ["12345678912345670", 17],
  ["12345078912345678", 17],
  ["1,2.5E+12,3", 3],
])("the typo %s, in a row of %i, is not blamed on a spreadsheet", (row, columns) => {
  const message = expect.not.stringMatching(CAUSE);
  expect(errorIn(row, columns)).toMatchObject({ code: "bad_cell", message });
});
