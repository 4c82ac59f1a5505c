import { readFileSync } from "node:fs";
import { quote } from "../../../lib/messages.ts";

export interface Sample {
  readonly name: string;
  readonly text: string;
  readonly moves: number;
}

/** The contest's three samples, with its answers. */
export const SAMPLES: readonly Sample[] = [17, 20, -1].map((moves, at) => {
  const name = `sample-${at + 1}.txt`;
  return { name, text: readFileSync(`events/in/${name}`, "utf8"), moves };
});

/** Prints the answer if it is correct, and throws otherwise. */
export function checkAnswer({ name, moves }: Sample, answer: string): void {
  if (answer !== `${moves}\n`) {
    const advice = "run npm test, and deploy a build that passes";
    const found = quote(answer.replace(/\n$/, ""));
    throw new Error(`The answer to ${name} is ${found}, not ${moves}: ${advice}.`);
  }
  console.log(`  ${name} -> ${moves}`);
}
