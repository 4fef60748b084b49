import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, before, test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { ROOT, Session, uriOf } from "./session";

const LOANS = readFileSync(path.join(ROOT, "examples/loans/loans.udrl"), "utf8");
const folder = mkdtempSync(path.join(tmpdir(), "rule files "));
const session = new Session();
const patient = { timeout: 120_000 };

function write(name: string, text: string): string {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

/** Each diagnostic as its severity and the text that it marks. */
function marked(found: lsp.Diagnostic[], text: string): string[] {
  return found.map(({ severity, range }) => {
    const part = text.split("\n")[range.start.line]?.slice(range.start.character, range.end.character);
    return `${["", "error", "warning", "note"][severity ?? 0]} ${part}`;
  });
}

before(() => session.start([path.join(folder, "given")]), patient);

after(async () => {
  assert.equal(await session.stop(), 0);
  rmSync(folder, { recursive: true });
}, patient);

void test("errors and warnings follow the unsaved text, at their places", patient, async () => {
  const file = write("one/loans.udrl", "not what the editor has");
  for (const [from, to, expected] of [
    ["", "", []],
    ["observed 39 of 98", "observed 99 of 98", ["error observed"]],
    [/score < 600|failing == true/g, "/* 😀 */ scor > 1", ["error scor", "error scor"]],
    ["new Decline( $id )", "new Decline( $di )", ["error $di"]],
    ["observed 39 of 98", "@probability( 0.4 )", ["warning @"]],
    ["score : int", "points : int", ["error score"]],
    ['rule "Failing employer"', 'rule "Decline"', ['error "Decline"']],
    [/\n/g, "\r\n", []],
  ] as const) {
    const text = LOANS.replace(from, to);
    assert.deepEqual(marked(await session.type(file, text), text), expected, to);
  }
  assert.match((await session.type(file, LOANS.replace("score <", "scor <")))[0]?.message ?? "", /score/);
  assert.deepEqual(await session.close(file), []);
});

void test("a half-written file still gets completion, definitions and hovers", patient, async () => {
  const file = path.join(folder, "two/never saved.udrl");
  const text = `${LOANS}\nuncertain label Slips observed 0 of 8\nuncertain rule "New" label Slips when Employer( fa`;
  assert.equal((await session.type(file, text)).length, 1);
  const { connection } = session;
  const labels = async (part: string) =>
    ((await connection.sendRequest(lsp.CompletionRequest.type, session.after(file, part))) as lsp.CompletionItem[]).map(
      (item) => item.label,
    );

  assert.deepEqual(await labels("when Employer( fa"), ["loan", "failing"]);
  assert.deepEqual(await labels('"New" label S'), ["Slips"]);
  assert.ok((await labels("then\n    De")).includes("Default"));
  assert.deepEqual(await connection.sendRequest(lsp.DefinitionRequest.type, session.after(file, "when Emp")), [
    { uri: uriOf(file), range: lsp.Range.create(8, 8, 8, 16) },
  ]);
  const hover = await connection.sendRequest(lsp.HoverRequest.type, session.after(file, "observed 0"));
  // Beta(1, 9), whose quantiles are 1 − (1 − q)^(1/9).
  assert.match((hover?.contents as lsp.MarkupContent).value, /about 0\.1\. .* 0\.00568 and 0\.283/);

  for (let end = 7; end < text.length; end += 97) {
    await session.type(file, text.slice(0, end));
    await connection.sendRequest(lsp.CompletionRequest.type, session.after(file, text.slice(0, end)));
  }
  assert.deepEqual(await session.type(file, LOANS), []);
  await session.close(file);
  assert.deepEqual(await session.type("untitled:Untitled-1", LOANS), []);
  await session.close("untitled:Untitled-1");
});

void test("the files of a folder are checked together, but not with copies or unrelated ones", patient, async () => {
  const loans = write("three/loans.udrl", LOANS);
  write("three/loans copy.udrl", LOANS.replace("score : int", "score : long"));
  write("three/unrelated.udrl", "rule");
  const more = write("three/more.udrl", "");
  assert.deepEqual(await session.type(loans, LOANS), []);
  rmSync(path.join(folder, "three/loans copy.udrl"));
  assert.deepEqual(await session.type(more, "package acme.loans; uncertain fact Default( 7 ) beta( 1, 9 )"), []);

  const told = session.next(more, (found) => found.diagnostics.length > 0);
  await session.type(loans, `${LOANS} uncertain`);
  assert.match((await told)[0]?.message ?? "", /not fully checked.*loans\.udrl/);
  await session.close(loans);
  await session.close(more);
});

void test("a project's classes, its listed dependencies and the given ones are found", patient, async () => {
  write("project/pom.xml", "<project/>");
  const source = write("project/src/main/java/acme/Card.java", "package acme; public record Card(int limit) {}");
  const file = write("project/src/main/resources/acme/cards.udrl", "");
  const text = `package acme; import bank.Bank; import shop.Shop; uncertain Hot()
    uncertain rule "Hot" when Card( limit > 5 ) Bank() Shop() then Hot() end`;
  assert.ok((await session.type(file, text)).some((each) => each.severity === lsp.DiagnosticSeverity.Error));

  const others = ["Shop", "Bank"].map((name) => write(`${name}.java`, `package ${name.toLowerCase()}; public class ${name} {}`));
  const classes = path.join(folder, "project/target/classes");
  execFileSync("javac", ["-J-XX:TieredStopAtLevel=1", "-d", classes, source, ...others]);
  for (const [from, to] of [["shop", "given/shop"], ["bank", "bank/bank"]] as const) {
    mkdirSync(path.dirname(path.join(folder, to)));
    renameSync(path.join(classes, from), path.join(folder, to));
  }
  write("project/target/credence.classpath", path.join(folder, "bank"));
  assert.deepEqual(await session.type(file, text), []);
  const found = await session.connection.sendRequest(lsp.DefinitionRequest.type, session.after(file, "when Ca"));
  assert.equal((found as lsp.Location[])[0]?.uri, uriOf(source));

  rmSync(path.join(classes, "acme/Card.class"));
  assert.deepEqual(marked(await session.type(file, text), text), ["error Card"]);
});
