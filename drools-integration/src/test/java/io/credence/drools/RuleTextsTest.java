package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.drools.RandomConditions.Clause;
import io.credence.drools.depot.Crack;
import io.credence.drools.depot.Item;
import io.credence.drools.depot.Leak;
import io.credence.drools.depot.Order;
import io.credence.drools.depot.WorldTally;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;

/**
 * Random rule texts in a changing session, against plain Drools: the same conditions as an ordinary
 * rule, run in each possible world. {@code -Dcredence.test.seed} gives other rules.
 */
class RuleTextsTest {
  private static final int RULES = Integer.getInteger("credence.test.rules", 40);
  private static final int STEPS = 4;

  private static final String COMMON =
      """
      import io.credence.drools.depot.*;
      function double capped( double p ) { return Math.min( p, 0.1 ); }
      """;

  /**
   * The rest of an uncertain rule, with its conditions at …, and what the ordinary rule does
   * instead. V is the value, H the head's fields, and T those with what the value comes from. To
   * cover a new kind of label or head, add a line here and its meaning to {@link WorldTally}. A
   * form may go on to a second rule, with # for its number, whose ordinary twin is a third part.
   */
  private static final List<String> FORMS =
      List.of(
          "observed V of 20 … Out( H ) § tally.beta( T, V + 1, 21 - V );",
          "beta( V + 1, 3 ) … Out( H ) § tally.beta( T, V + 1, 3 );",
          "beta( 2, 3 ) … Out( H ) § tally.beta( H, Sources.ofNone(), 2, 3 );",
          "odds( V + 0.5 ) … Out( H ) § tally.odds( H, V + 0.5, 0 );",
          "odds( unknown ) for ( V - 1 ) / 8 … Out( H ) § tally.odds( H, 1, ( V - 1 ) / 4.0 );",
          "observed V in 20 for 3 … Out( H ) § tally.rate( T, V + 0.5, 20, 3 );",
          "observed V of 20 per ( $n ) … Out( H ) § tally.beta( H, Sources.of( $n ), V + 1, 21 - V );",
          "probability( V / 20 ) … Out( H ) § tally.exactly( T, V / 20.0 );",
          "probability( capped( ( V + 1 ) / 40 ) ) … Out( H )"
              + " § tally.exactly( T, Math.min( ( V + 1 ) / 40.0, 0.1 ) );",
          "… one of Out( H ) weight V  Out( H + 100 ) weight 3"
              + " § tally.beta( T, V, 3 ); tally.beta( H + 100, $from, 3, V );",
          "… one of Out( H ) probability V / 40  Out( H + 100 ) probability 0.5"
              + " § tally.exactly( T, V / 40.0 ); tally.exactly( H + 100, $from, 0.5 );",
          "label Shared … Out( H ) end uncertain rule \"also #\" label Shared when Mark( $n : n ) then Out( H )"
              + " § tally.beta( H, Sources.ofNone(), 1, 4 ); § tally.beta( H, Sources.ofNone(), 1, 4 );",
          "beta( V + 1, 9 ) … not Out( H ) end uncertain rule \"also #\" beta( 7, 2 ) when Mark( $n : n ) then Out( H )"
              + " § tally.prevent( T, V + 1, 9 ); § tally.beta( H, Sources.ofNone(), 7, 2 );");

  /**
   * The same, for rules whose conditions are on ordinary facts. E stands for evidence, and J for
   * the value in Java.
   */
  private static final List<String> ON_ORDINARY_FACTS =
      List.of(
          "… one per ( $n ) Out( #, 100 * $n + J ) weight V + 1"
              + " § tally.candidate( #, $n, 100 * $n + V, V + 1 );",
          "… one per () Out( #, J ) probability ( V + 1 ) / 5000 § tally.share( #, V, ( V + 1 ) / 5000.0 );",
          "E likelihood( ( V + 20 ) / 40, 0.5 ) … Leak( $n ) § tally.report( $n, ( V + 20 ) / 40.0, 0.5 );",
          "E likelihood( 0.6, ( V + 20 ) / 40 ) … not Leak( $n ) § tally.report( $n, ( V + 20 ) / 40.0, 0.6 );");

  private static final Pattern UNCERTAIN = Pattern.compile("Hot|Leak|Hazard|Object");

  private static final List<UncertainFact> INPUTS =
      List.of(new Hot(0), new Hot(1), new Leak(0), new Leak(1), new Leak(2));

  private final Random random = new Random(Long.getLong("credence.test.seed", 1));
  private final List<String> uncertain = new ArrayList<>();
  private final List<String> ordinary = new ArrayList<>();
  private final List<Object> facts = new ArrayList<>();
  private final double[] chances = random.doubles(INPUTS.size(), 0.1, 0.9).toArray();

  @Test
  void everyRuleHasTheMeanAndVarianceOfItsOrdinaryTwinOverAllWorlds() {
    RandomConditions conditions = new RandomConditions(random, Rules.hasGroupBy());
    for (int rule = 0; rule < RULES; rule++) {
      addRule(rule, conditions);
    }
    KieBase oracle =
        new KieHelper()
            .addContent(
                Rules.HEADER + COMMON + "global WorldTally tally;\n" + String.join("\n", ordinary),
                ResourceType.DRL)
            .build();
    String declared =
        COMMON + "uncertain Out( rule : int, n : int )\nuncertain label Shared beta( 1, 4 )\n";
    KieSession session = Rules.load(declared + String.join("\n", uncertain)).newKieSession();
    for (int i = 0; i < chances.length; i++) {
      session.insert(Uncertain.of(INPUTS.get(i), chances[i]));
    }
    List.of(new Mark(0), new Mark(1), order(), order()).forEach(fact -> insert(session, fact));

    Set<String> seen = new TreeSet<>();
    for (int step = 0; step < STEPS; step++) {
      change(session, step);
      session.fireAllRules();
      WorldTally expected = inEveryWorld(oracle);
      compare(session, expected);
      seen.addAll(expected.heads());
    }
    assertThat(seen).as("the heads that were compared").hasSizeGreaterThan(RULES);
  }

  private void addRule(int rule, RandomConditions conditions) {
    Clause valued = conditions.valued();
    List<Clause> clauses = new ArrayList<>(List.of(valued));
    for (int tests = random.nextInt(3); tests > 0; tests--) {
      // Drools 10.2 throws when a match ahead of a groupby is updated, in an ordinary rule too.
      boolean last = valued.uncertain().contains("groupby") || random.nextBoolean();
      clauses.add(last ? clauses.size() : 0, conditions.test());
    }
    boolean plain = clauses.stream().noneMatch(c -> UNCERTAIN.matcher(c.uncertain()).find());
    List<String> forms = plain && random.nextInt(3) > 0 ? ON_ORDINARY_FACTS : FORMS;
    String[] form = forms.get(random.nextInt(forms.size())).replace("#", "" + rule).split(" § ");
    String head = rule + ", " + (random.nextBoolean() ? "$n" : "0");
    String when = "when Mark( $n : n ) %s then";
    uncertain.add(
        "%s rule \"%d\" %s end"
            .formatted(
                form[0].startsWith("E") ? "evidence" : "uncertain",
                rule,
                form[0]
                    .replaceFirst("^E", "")
                    .replace("V", valued.value())
                    .replace("J", valued.java())
                    .replaceAll("\\bH\\b", Matcher.quoteReplacement(head))
                    .replace(
                        "…", when.formatted(joined(clauses, c -> List.of(c.uncertain())).get(0)))));
    String action =
        form[1]
            .replace("T", "H, $from")
            .replaceAll("\\bH\\b", Matcher.quoteReplacement(head))
            .replace("V", valued.java());
    if (form.length > 2) {
      ordinary.add(
          "rule \"%d\" %s %s end"
              .formatted(
                  ordinary.size(),
                  when.formatted(""),
                  form[2].replaceAll("\\bH\\b", Matcher.quoteReplacement(head))));
    }
    for (String branch : joined(clauses, Clause::ordinary)) {
      ordinary.add(
          "rule \"%d\" %s %s end".formatted(ordinary.size(), when.formatted(branch), action));
    }
  }

  /** Each way of taking one spelling from each clause. */
  private static List<String> joined(
      List<Clause> clauses, Function<Clause, List<String>> spellings) {
    List<String> texts = List.of("");
    for (Clause clause : clauses) {
      texts =
          texts.stream()
              .flatMap(text -> spellings.apply(clause).stream().map(s -> text + "( " + s + " ) "))
              .toList();
    }
    return texts;
  }

  /** Few values, so that different facts often have equal ones. */
  private Order order() {
    return new Order(
        random.nextInt(2),
        random.nextInt(3),
        new Item(0, random.nextInt(3)),
        new Item(1, random.nextInt(3)));
  }

  private void insert(KieSession session, Object fact) {
    facts.add(fact);
    session.insert(fact);
  }

  private void change(KieSession session, int step) {
    insert(session, step % 2 == 0 ? order() : new Crack(random.nextInt(3)));
    List<Order> orders =
        facts.stream().filter(Order.class::isInstance).map(Order.class::cast).toList();
    Order changed = orders.get(random.nextInt(orders.size()));
    changed.setHits(random.nextInt(4));
    session.update(session.getFactHandle(changed), changed);
    if (step == STEPS - 1) {
      facts.remove(orders.get(0));
      session.delete(session.getFactHandle(orders.get(0)));
    }
  }

  /** With no Credence in the rule base, an uncertain fact that is inserted is simply true. */
  private WorldTally inEveryWorld(KieBase oracle) {
    WorldTally tally = new WorldTally();
    for (int world = 0; world < 1 << chances.length; world++) {
      KieSession session = oracle.newKieSession();
      session.setGlobal("tally", tally);
      facts.forEach(session::insert);
      double weight = 1;
      List<UncertainFact> truths = new ArrayList<>();
      for (int i = 0; i < chances.length; i++) {
        boolean holds = (world >> i & 1) == 1;
        weight *= holds ? chances[i] : 1 - chances[i];
        if (holds) {
          session.insert(INPUTS.get(i));
          truths.add(INPUTS.get(i));
        }
      }
      session.fireAllRules();
      session.dispose();
      tally.endWorld(weight, n -> truths.contains(new Leak(n)));
    }
    return tally;
  }

  private void compare(KieSession session, WorldTally expected) {
    // A random rule can give a scorecard more uncertain conditions than its stated limit.
    Set<String> refused = new TreeSet<>();
    for (InferenceProblem problem : Rules.facts(session, InferenceProblem.class)) {
      assertThat(problem.getMessage()).contains("of its matches have uncertain conditions");
      refused.add(problem.getMessage().replaceAll("(?s).*scorecard of (\\S+) .*", "$1"));
    }
    assertThat(refused).hasSizeLessThan(5);
    Map<String, UncertainFact> found = Rules.conclusions(session);
    Set<String> heads = new TreeSet<>(expected.heads());
    found.keySet().stream().filter(head -> head.startsWith("Out(")).forEach(heads::add);
    for (String head : heads) {
      UncertainFact fact = found.get(head);
      if (refused.contains(head)) {
        assertThat(fact.getOpinion().uncertainty()).isEqualTo(1);
        continue;
      }
      String rule = uncertain.get(Integer.parseInt(head.replaceAll("Out\\(|,.*", "")));
      assertThat(fact == null ? 0 : fact.getProbability())
          .as("the mean of %s, by %s", head, rule)
          .isCloseTo(expected.mean(head), within(1e-11));
      // A scorecard's variance is a numerical integral, on another grid here.
      assertThat(fact == null ? 0 : fact.getVariance())
          .as("the variance of %s, by %s", head, rule)
          .isCloseTo(expected.variance(head), within(rule.contains("odds(") ? 1e-9 : 1e-11));
    }
  }
}
