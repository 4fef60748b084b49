// The time from an edit of a file of 200 rules to its diagnostics, in a warm server.
import assert from "node:assert/strict";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { Session } from "./session";

const RULES = 200;
const WARM_UP = 20;
const EDITS = 10;
const TARGET_MS = 1000;

/** Four uncertain rules to each ordinary one, with joins, negations and Java consequences. */
function rule(i: number): string {
  const label = ["observed 8 of 10", "beta( 2, 9 )", "probability( 0.1 )", "observed $amount of 9000"][i % 5];
  return label === undefined
    ? `rule "Rule ${i}"\nwhen\n    Risk${i % 9}( $id : loan, probability > 0.${i} )\nthen\n    insertLogical( new Review( $id, ${i} ) );\nend\n`
    : `uncertain rule "Rule ${i}"\n    ${label}\nwhen\n    Loan( $id : id, $amount : amount, score < ${i} )\n` +
        `    Employer( loan == $id, staff > ${i} )\n    not Risk${9 + (i % 2)}( loan == $id )\nthen\n    Risk${i % 9}( $id )\nend\n`;
}

const TEXT = [
  "package acme;",
  "declare Loan id : int  score : int  amount : int end",
  "declare Employer loan : int  staff : int end",
  "declare Review loan : int @key  rule : int @key end",
  ...Array.from({ length: 11 }, (_, i) => `uncertain Risk${i}( loan : int )`),
  "uncertain fact Risk9( 1 ) beta( 1, 9 )\nuncertain fact Risk10( 1 ) beta( 1, 9 )",
  ...Array.from({ length: RULES }, (_, i) => rule(i)),
].join("\n");

/** Each kind of edit, with the number of errors that it must bring. */
const KINDS: [string, number, (n: number) => string][] = [
  ["a new field in a type", 0, (n) => TEXT.replace("staff : int", `staff : int  extra${n} : int`)],
  ["a constraint's number", 0, (n) => TEXT.replace("score < 100 ", `score < ${1000 + n} `)],
  ["a misspelt field", 1, (n) => TEXT.replace("score < 100 ", `score${n} < 100 `)],
  ["a half-written rule", 1, (n) => `${TEXT}uncertain rule "New ${n}" when Loan(`],
];

async function main(): Promise<void> {
  const session = new Session();
  const file = path.join(tmpdir(), `credence-benchmark-${process.pid}`, "rules.udrl");
  await session.start();
  console.log("| Edit | Median | Slowest | Target | Result |\n|---|--:|--:|---|---|");
  for (const [name, errors, edited] of KINDS) {
    const times: number[] = [];
    for (let n = 0; n < WARM_UP + EDITS; n++) {
      const start = performance.now();
      const found = await session.type(file, edited(n));
      times.push(Math.round(performance.now() - start));
      assert.equal(found.length, errors, JSON.stringify(found));
    }
    const warm = times.slice(WARM_UP).sort((a, b) => a - b);
    const slowest = warm.at(-1) ?? Infinity;
    const result = slowest <= TARGET_MS ? "met" : "missed";
    console.log(`| ${name} | ${warm[EDITS / 2]} ms | ${slowest} ms | ≤ 1 s | ${result} |`);
    process.exitCode ||= result === "met" ? 0 : 1;
  }
  await session.stop();
}

void main();
