package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MutationTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 6_000);
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\s+|[-+*/\\\\<>=:@]+|.");
  private static final String[] INSERTS =
      ("( ) [ ] | , ; . :- <- :: \\+ not ' \" % /* \\ _ X 0 -1 1e308 0.5 99999999999999999999 nan inf"
              + " = is =.. ** // ! -> ~ é \u0000 \uD800 [] true query evidence call findall"
              + " beta(1,2) dir(1) b(0.5,0.1) w(0,0,1,0) f(X) [X|Y]")
          .split(" ");

  @Test
  void mutatedProgramGivesResultsOrACleanError() throws IOException {
    List<String> valid = new ArrayList<>();
    Cases.read("meaning.txt").forEach(known -> valid.add(known.program()));
    valid.add("beta(2,8)::a. b(0.5,0.1)::b. w(0.2,0.3,0.5,0.5)::c :- a. evidence(c). query(b).");
    valid.add("dir(1)::a(X); dir(K)::b(X) :- k(X,K). k(1,2). evidence(\\+b(1)). query(a(_)).");
    Random random = new Random(20_190_127);
    int answered = 0;

    for (int i = 0; i < MUTANTS; i++) {
      String text = mutate(valid.get(random.nextInt(valid.size())), random);
      Method method = Method.values()[random.nextInt(Method.values().length)];
      try {
        answered += isAnswered(text, method) ? 1 : 0;
      } catch (RuntimeException | StackOverflowError e) {
        throw new AssertionError(method + " crashed on: " + text, e);
      }
    }

    assertThat(answered).isBetween(MUTANTS / 20, MUTANTS * 19 / 20);
  }

  private static boolean isAnswered(String text, Method method) {
    try {
      Results results =
          Program.parse("a.pl", text)
              .withGroundingLimit(100_000)
              .infer(Settings.defaults().withMethod(method).withSamples(16));
      for (Conclusion conclusion : results.conclusions()) {
        assertThat(conclusion.estimate().mean()).as(text).isBetween(0.0, 1.0);
        assertThat(conclusion.estimate().variance()).as(text).isBetween(0.0, 0.25);
        assertThat(results.estimate(conclusion.atom())).as(text).isNotNull();
      }
      return true;
    } catch (InputException e) {
      assertThat(e.getMessage()).as(text).matches("(?s)a\\.pl:\\d+:\\d+: .*[.?][\"]?");
      return false;
    }
  }

  private static String mutate(String text, Random random) {
    List<String> tokens =
        new ArrayList<>(TOKEN.matcher(text).results().map(MatchResult::group).toList());
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(tokens.size());
      String insert = INSERTS[random.nextInt(INSERTS.length)];
      String token = tokens.get(at);
      switch (random.nextInt(8)) {
        case 0 -> tokens.set(at, "");
        case 1 -> tokens.add(at, insert);
        case 2 -> tokens.set(at, insert);
        case 3 -> tokens.set(at, token.substring(0, token.length() / 2));
        case 4 -> tokens.subList(at + 1, tokens.size()).clear();
        default -> replaceWord(tokens, random.nextBoolean() ? insert : token, random);
      }
    }
    return String.join("", tokens);
  }

  /** A word for a word mostly keeps the syntax, and so reaches the grounder. */
  private static void replaceWord(List<String> tokens, String word, Random random) {
    for (int at = random.nextInt(tokens.size()); at < tokens.size(); at++) {
      if (tokens.get(at).matches("\\w+")) {
        tokens.set(at, word.matches("\\w.*|\\[.*]|-1") ? word : "_");
        return;
      }
    }
  }
}
