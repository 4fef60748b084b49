import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { ROOT } from "./session";

interface Token {
  text: string;
  scope: string;
}

async function load(): Promise<textmate.IGrammar> {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const file = "syntaxes/udrl.tmLanguage.json";
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(textmate.parseRawGrammar(readFileSync(file, "utf8"), file)),
  });
  return (await registry.loadGrammar("source.udrl")) ?? assert.fail("the grammar did not load");
}

const loaded = load();

/** The tokens with their innermost scopes, and how many regions are open at the end. */
async function tokenise(text: string): Promise<{ tokens: Token[]; open: number }> {
  const grammar = await loaded;
  const tokens: Token[] = [];
  let state = textmate.INITIAL;
  for (const line of text.split(/\r?\n/)) {
    const result = grammar.tokenizeLine(line, state);
    for (const token of result.tokens) {
      const scope = token.scopes.at(-1) ?? "";
      tokens.push({ text: line.slice(token.startIndex, token.endIndex).trim(), scope });
    }
    state = result.ruleStack;
  }
  return { tokens, open: state.depth - 1 };
}

async function keywords(text: string): Promise<string> {
  const { tokens } = await tokenise(text);
  return tokens
    .filter((token) => /^keyword\.(control|other|operator\.word)/.test(token.scope))
    .map((token) => token.text)
    .join(" ");
}

/** Each rule file of the examples, and each block of rules in the manual. */
function examples(): Map<string, string> {
  const found = new Map<string, string>();
  for (const folder of ["examples", "docs"]) {
    for (const name of readdirSync(path.join(ROOT, folder), { recursive: true, encoding: "utf8" })) {
      const read = () => readFileSync(path.join(ROOT, folder, name), "utf8");
      if (/\.u?drl$/.test(name) && !name.includes("target")) {
        found.set(name, read());
      } else if (name.endsWith(".md")) {
        for (const block of read().matchAll(/```drl\n(.*?)```/gs)) {
          found.set(`${name} at ${block.index}`, block[1] ?? "");
        }
      }
    }
  }
  return found;
}

void test("every example closes its regions, and has each statement's keywords marked", async () => {
  const all = examples();
  assert.ok(all.size > 30, `only ${all.size} examples were found`);
  for (const [name, text] of all) {
    const { tokens, open } = await tokenise(text);
    const code = text.replace(/\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"/g, " ");
    assert.equal(open, 0, name);
    for (const word of ["uncertain", "evidence", "declare", "when", "then", "end", "observed"]) {
      const written = code.match(new RegExp(`(?<![\\w$.])${word}\\b`, "g"))?.length ?? 0;
      const marked = tokens.filter((each) => each.text === word && each.scope.startsWith("keyword"));
      assert.equal(marked.length, written, `${word} in ${name}`);
    }
  }
});

void test("the words of labels, choices and totals are keywords", async () => {
  for (const [text, expected] of Object.entries({
    'uncertain rule "a" odds( 2 to 8 ) for $n per ( $k ) when then A() end':
      "uncertain rule odds to for per when then end",
    'uncertain learned "a" for ( 1 ) beta( 2, 9 ) correlated fit1( 1 ) end': "uncertain learned for beta correlated end",
    "uncertain fact A() observed 3 in 200 for 5": "uncertain fact observed in for",
    "uncertain label Jams odds( unknown ) base rate 0.1": "uncertain label odds unknown base rate",
    'total "Loss" per ( $r ) of $a when at least 2 of A() end': "total per of when at least of end",
    "uncertain rule r when then one per ( $s ) A() weight 5 end": "uncertain rule when then one per weight end",
  })) {
    assert.equal(await keywords(text), expected);
  }
});

void test("the same words are names elsewhere", async () => {
  assert.equal(await keywords("declare A total : int  weight : int  end : int end"), "declare end");
  assert.equal(
    await keywords('rule r when A( total > 1, probability > 0.5 ) then int end = $a.per; f( "when" ); end // rule'),
    "rule when then end",
  );
});

void test("a half-written rule leaves the next one alone", async () => {
  const next = '\nuncertain rule "b" beta( 1, 2 ) when then A() end';
  for (const broken of ['rule "a" when A( x == "y', "declare A x :", 'uncertain rule "a" odds( 2']) {
    assert.match(await keywords(broken + next), /uncertain rule beta when then end$/);
  }
});
