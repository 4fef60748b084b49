package io.credence.aproblog.internal.prolog.grounding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.Program;
import io.credence.aproblog.internal.prolog.database.CheckedProgram;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that is written out in full gets the ground program that resolution would give it. */
class DirectGrounderTest {
  private static final long LIMIT = 100_000_000;
  private static final int ATOMS = 12;

  private static CheckedProgram parse(String text) {
    return new CheckedProgram(Parser.parse("a.pl", text));
  }

  @Property(tries = 3000, seed = "14", shrinking = ShrinkingMode.OFF)
  void rulesAtomsAndLabelsAreThoseOfResolutionInTheSameOrder(@ForAll long seed) {
    Random random = new Random(seed);
    CheckedProgram model = parse(program(random));
    List<Term> extra =
        random.nextBoolean() ? List.of() : List.of(Parser.term("extra", atom(random, 0, ATOMS)));

    Grounding direct = DirectGrounder.ground(model, extra, LIMIT);

    Statistics.collect(direct != null);
    Statistics.coverage(checker -> checker.check(true).percentage(share -> share > 50));
    if (direct != null) {
      assertThat(describe(direct))
          .as(model.script().source().text())
          .isEqualTo(describe(ProgramGrounder.resolve(model, extra, LIMIT, false)));
    }
  }

  @Property(tries = 300, seed = "15", shrinking = ShrinkingMode.OFF)
  void noLimitThatResolutionWouldPassIsIgnored(@ForAll long seed) {
    CheckedProgram model = parse(program(new Random(seed)));
    long limit = 1;
    while (limit < LIMIT && DirectGrounder.ground(model, List.of(), limit) == null) {
      limit += 1 + limit / 8;
    }

    assertThat(ProgramGrounder.resolve(model, List.of(), limit, false).queries()).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5::a(1). query(a(_)).",
        ":- unknown(fail). 0.5::a. query(a).",
        "0.5::a. b :- a. 0.5::\\+b. query(b).",
        "0.5::a. b :- a; a. query(b).",
        "0.5::a. b :- a, 1 < 2. query(b).",
        "0.5::a. b :- a, 3. query(b).",
        "0.5::a. b :- \\+ \\+a. query(b).",
        "0.5::a. b :- a, c. query(b).",
        "0.5::a. b :- a. a :- b. query(b).",
        "0.5::a; 0.5::b :- b. query(a).",
        "0.5::a. query(\\+a).",
        "0.5::a. query(a) :- a.",
        "0.5::a. b :- query(a). query(a). query(b).",
        "0.5::a. 0.5::evidence(a). query(a).",
        "0.5::a. evidence(a,none). query(a).",
        "0.5::a. evidnce(a). query(a).",
        "0.5::a. evidnce(\\+a). query(a).",
        "0.5::a(1). evidence(a(2),false). query(a(1)).",
        "0.5::a. true. query(a).",
        "dir(0)::a; dir(1)::b; dir(2)::c. query(b)."
      })
  void anythingElseIsLeftToResolution(String text) {
    assertThat(DirectGrounder.ground(parse(text), List.of(), LIMIT)).isNull();
  }

  @Test
  void lowLimitIsStillReported() {
    Program program = Program.parse("a.pl", "0.5::a. b :- a. query(b).").withGroundingLimit(50);

    assertThatThrownBy(program::infer).hasMessageContaining("passed its limit of 50 steps");
  }

  @Test
  void deepProgramNeedsNoDeepStack() {
    StringBuilder text = new StringBuilder("0.25::p(0). query(p(50000)).\n");
    for (int i = 1; i <= 50_000; i++) {
      text.append("p(").append(i).append(") :- p(").append(i - 1).append(").\n");
    }

    Grounding grounding = DirectGrounder.ground(parse(text.toString()), List.of(), LIMIT);

    assertThat(grounding.program().rules()).hasSize(50_001);
  }

  /** Bodies mostly read lower atoms than their heads, so that few programs have a loop. */
  private static String program(Random random) {
    List<String> clauses = new ArrayList<>(List.of("0.5::p(0).", "0.5::q(1).", "r(2)."));
    Set<String> facts = new HashSet<>(Set.of("r(2)"));
    for (int i = 5 + random.nextInt(20); i > 0; i--) {
      int lowest = 1 + random.nextInt(ATOMS - 1);
      int heads = Math.max(0, random.nextInt(6) - 2);
      StringJoiner head = new StringJoiner("; ").setEmptyValue(atom(random, lowest, ATOMS));
      for (int k = 0; k < heads; k++) {
        head.add("0.%d::%s".formatted(random.nextInt(4), atom(random, lowest, ATOMS)));
      }
      StringJoiner body = new StringJoiner(", ", " :- ", "").setEmptyValue("");
      for (int k = random.nextInt(4); k > 0; k--) {
        String atom = atom(random, 0, random.nextInt(60) == 0 ? ATOMS : lowest);
        body.add(List.of(atom, atom, "\\+" + atom, "not(" + atom + ")").get(random.nextInt(4)));
      }
      // Resolution finds a repeated fact twice, which moves the labelled rules that call it.
      if (heads > 0 || body.length() > 0 || facts.add(head.toString().replace("'", ""))) {
        clauses.add(head.toString() + body + ".");
      }
    }
    for (int i = 1 + random.nextInt(4); i > 0; i--) {
      clauses.add("query(%s).".formatted(atom(random, 0, ATOMS)));
    }
    for (int i = random.nextInt(3); i > 0; i--) {
      String value = List.of("", ",true", ",false").get(random.nextInt(3));
      clauses.add("evidence(%s%s).".formatted(atom(random, 0, ATOMS), value));
    }
    Collections.shuffle(clauses, random);
    return String.join("\n", clauses);
  }

  private static String atom(Random random, int from, int to) {
    int number = from + random.nextInt(to - from);
    String name = List.of("p", "q", "r").get(number % 3);
    return (random.nextInt(12) == 0 ? "'" + name + "'" : name) + "(" + number + ")";
  }

  /** All that it holds, with each atom and unknown numbered when it is first met. */
  private static List<String> describe(Grounding grounding) {
    Map<Object, Integer> numbers = new HashMap<>();
    List<String> lines = new ArrayList<>(grounding.warnings());
    lines.add(grounding.queries() + names(grounding.queried(), numbers));
    lines.add(names(grounding.extra(), numbers));
    lines.add(names(grounding.program().takeChanges(), numbers));
    for (Grounding.Written written : grounding.labels()) {
      Unknown unknown = written.unknown();
      lines.add(names(List.of(unknown), numbers) + unknown.label() + written.clause().start());
    }
    grounding
        .program()
        .observations()
        .forEach(
            seen ->
                lines.add(names(List.of(seen.atom()), numbers) + seen.value() + at(seen.origin())));
    for (Rule rule : grounding.program().rules()) {
      StringBuilder line = new StringBuilder(at(rule.origin()));
      for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
        line.append(names(Arrays.asList(side), numbers));
      }
      lines.add(line + (rule.unknown() == null ? "" : names(List.of(rule.unknown()), numbers)));
    }
    return lines;
  }

  private static String at(Origin origin) {
    return " " + origin.name() + " at " + origin.place();
  }

  private static String names(List<?> things, Map<Object, Integer> numbers) {
    return things.stream()
        .map(thing -> thing + "#" + numbers.computeIfAbsent(thing, key -> numbers.size()))
        .toList()
        .toString();
  }
}
