package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.drools.FactExplanation.Reason;
import io.credence.drools.internal.reasons.FactExplainer;
import io.credence.drools.internal.reasons.SessionFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.kie.api.runtime.KieSession;

/** Generated rules and facts, against nested loops that match them here. */
public class WhyNotPropertyTest {
  private static final int RULES = 6;
  private static final int VALUES = 4;

  /** A fact of one of three kinds, so that each pattern has its own facts. */
  public record Row(int kind, int a, int b) {
    public int getKind() {
      return kind;
    }

    public int getA() {
      return a;
    }

    public int getB() {
      return b;
    }
  }

  /** A field against a number, or against an earlier variable if {@code variable} is 0 or more. */
  private record Test(boolean onA, String operator, int variable, int number) {
    String drl() {
      return (onA ? "a " : "b ") + operator + " " + (variable < 0 ? number : "$v" + variable);
    }

    boolean holds(Row row, List<Integer> values) {
      int sign = Integer.compare(onA ? row.a : row.b, variable < 0 ? number : values.get(variable));
      return operator.equals("!=")
          ? sign != 0
          : operator.contains(sign < 0 ? "<" : sign > 0 ? ">" : "=");
    }
  }

  /** A pattern, which binds its {@code a} to variable {@code binds} unless it is quantified. */
  private record Line(String quantifier, int kind, int binds, List<Test> tests) {
    String drl() {
      return "%sRow( kind == %d, %s%s )"
          .formatted(
              quantifier,
              kind,
              quantifier.isEmpty() ? "$v" + binds + " : a, " : "",
              tests.stream().map(Test::drl).collect(Collectors.joining(", ")));
    }
  }

  private record Generated(List<Line> lines, int head) {}

  @Property(tries = 2, seed = "30", shrinking = ShrinkingMode.OFF)
  void namedConditionIsTheFirstWithNoMatch(@ForAll long seed) {
    Random random = new Random(seed);
    List<Generated> rules = IntStream.range(0, RULES).mapToObj(i -> rule(random)).toList();
    StringBuilder text = new StringBuilder("import io.credence.drools.WhyNotPropertyTest.Row;\n");
    List<Integer> starts = new ArrayList<>();
    for (int i = 0; i < RULES; i++) {
      boolean ordinary = i % 3 == 0;
      text.append(
          (ordinary
                  ? "declare H%d n : int end rule R%d when\n"
                  : "uncertain H%d( n : int ) uncertain rule R%d when\n")
              .formatted(i, i));
      starts.add((int) text.chars().filter(c -> c == '\n').count() + 1);
      rules.get(i).lines.forEach(line -> text.append(line.drl()).append('\n'));
      text.append(
          (ordinary ? "then insert( new H%d( $v%d ) ); end\n" : "then H%d( $v%d ) end\n")
              .formatted(i, rules.get(i).head));
    }
    List<Row> rows =
        IntStream.range(0, 16)
            .mapToObj(
                i -> new Row(random.nextInt(3), random.nextInt(VALUES), random.nextInt(VALUES)))
            .distinct()
            .toList();
    KieSession session = Rules.run(Rules.load(text.toString()), rows.toArray());

    FactExplainer explainer = new FactExplainer(new SessionFacts(session));

    for (int i = 0; i < RULES; i++) {
      for (int wanted = 0; wanted < VALUES; wanted++) {
        Generated rule = rules.get(i);
        FactExplanation said = explainer.explainNamed("H%d(%d)".formatted(i, wanted));
        int met = conditionsMet(rule, wanted, rows, 0, List.of());
        assertThat(said.present())
            .as("%s%s%s", text, rows, said)
            .isEqualTo(met == rule.lines.size());
        if (!said.present()) {
          Reason reason = said.whyNot().get(0);
          assertThat(reason.kind()).isEqualTo(FactExplanation.Kind.NO_MATCH);
          assertThat(reason.place().line())
              .as("%s%s%s", text, rows, said)
              .isEqualTo(starts.get(i) + met);
          requireThatNearestFails(rule.lines.get(met), reason, rows);
        }
      }
    }
    session.dispose();
  }

  /** The named constraint is false of the named fact, with the values that the reason shows. */
  private static void requireThatNearestFails(Line line, Reason reason, List<Row> rows) {
    List<Integer> values =
        IntStream.range(0, 4)
            .mapToObj(v -> Integer.valueOf(reason.values().getOrDefault("$v" + v, "-1")))
            .toList();
    for (Test test : line.tests) {
      if (test.drl().equals(reason.failed())) {
        Row nearest =
            rows.stream()
                .filter(
                    row ->
                        reason.nearest().equals("Row(%d,%d,%d)".formatted(row.kind, row.a, row.b)))
                .findFirst()
                .orElseThrow();
        assertThat(test.holds(nearest, values)).as(reason.message()).isFalse();
        assertThat(reason.values())
            .containsEntry(test.onA ? "a" : "b", "" + (test.onA ? nearest.a : nearest.b));
      }
    }
  }

  /** How many conditions in a row some facts meet, with the head's variable at the wanted value. */
  private static int conditionsMet(
      Generated rule, int wanted, List<Row> rows, int at, List<Integer> values) {
    if (at == rule.lines.size()) {
      return at;
    }
    Line line = rule.lines.get(at);
    List<Row> matching =
        rows.stream()
            .filter(
                row ->
                    row.kind == line.kind
                        && line.tests.stream().allMatch(test -> test.holds(row, values)))
            .toList();
    if (!line.quantifier.isEmpty()) {
      boolean holds = matching.isEmpty() == line.quantifier.equals("not ");
      return holds ? conditionsMet(rule, wanted, rows, at + 1, values) : at;
    }
    int most = at;
    for (Row row : matching) {
      if (line.binds != rule.head || row.a == wanted) {
        List<Integer> more = new ArrayList<>(values);
        more.add(row.a);
        most = Math.max(most, conditionsMet(rule, wanted, rows, at + 1, more));
      }
    }
    return most;
  }

  private static Generated rule(Random random) {
    List<Line> lines = new ArrayList<>();
    int variables = 0;
    for (int count = 2 + random.nextInt(3); lines.size() < count; ) {
      List<Test> tests = new ArrayList<>();
      for (int more = 1 + random.nextInt(2); more > 0; more--) {
        String operator = List.of("==", "!=", "<=", ">=", "!=", ">").get(random.nextInt(6));
        tests.add(
            new Test(
                random.nextBoolean(),
                operator,
                random.nextInt(variables + 1) - 1,
                random.nextInt(VALUES)));
      }
      String quantifier =
          lines.isEmpty() ? "" : List.of("", "", "not ", "exists ").get(random.nextInt(4));
      lines.add(new Line(quantifier, random.nextInt(3), variables, tests));
      variables += quantifier.isEmpty() ? 1 : 0;
    }
    return new Generated(lines, random.nextInt(variables));
  }
}
