package io.credence.aproblog.internal.engine.validate;

import io.credence.aproblog.Validation.RuleCheck;
import io.credence.aproblog.Validation.Verdict;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.aproblog.internal.engine.learn.Underlying;
import io.credence.aproblog.internal.engine.validate.OutcomeModel.Direction;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.beta.Beta;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Checks each rule against the outcomes. One wrong label spoils the predictions of every rule that
 * shares cases with it, so blame is given by stepwise selection: the worst suspect is set free, and
 * the others are tested again.
 */
public final class RuleAudit {
  private static final double LEVEL = 0.05;

  /** Each culprit costs a new fit. Past this many, all that are still suspect are flagged. */
  private static final int MOST_FREED = 12;

  /** Student's t with this many degrees of freedom is normal to about six digits. */
  private static final double NEARLY_NORMAL = 1e7;

  private static final class Tally {
    int count;
    double expected;
    int observed;
  }

  private final Underlying underlying = new Underlying();
  private final Map<Contrast, int[]> outcomes = new LinkedHashMap<>();
  private final Map<Origin, Tally> tallies = new HashMap<>();

  /**
   * Adds an outcome.
   *
   * @param rules the rules that could derive it
   */
  public void add(Set<Origin> rules, ScoredOutcome forecast) {
    Contrast odds = forecast.odds();
    int times = forecast.times();
    Set<Origin> bearing = new HashSet<>(rules);
    if (odds != null) {
      outcomes.computeIfAbsent(odds, key -> new int[2])[forecast.outcome() ? 1 : 0] += times;
      odds.parameters()
          .flatMap(choice -> underlying.of(choice).stream())
          .map(Parameter::origin)
          .forEach(bearing::add);
    }
    for (Origin rule : bearing) {
      Tally tally = tallies.computeIfAbsent(rule, key -> new Tally());
      tally.count += times;
      tally.expected += times * forecast.probability();
      tally.observed += forecast.outcome() ? times : 0;
    }
  }

  /**
   * What gives, for some of the forecasts, the variance of their expected count that comes from the
   * labels. It is to first order. Where a case has several outcomes or no circuit, their errors are
   * taken to be one and the same, which can only make it larger.
   */
  public ToDoubleFunction<List<ScoredOutcome>> variances() {
    OutcomeModel model = new OutcomeModel(outcomes, underlying);
    OutcomeModel.Shifted plain = model.at(new double[model.directions.size()]);
    Map<Contrast, Integer> trials = new HashMap<>();
    outcomes.keySet().forEach(odds -> trials.put(odds, trials.size()));
    return some -> {
      double[] shares = new double[trials.size()];
      double sum = 0;
      boolean known = true;
      for (ScoredOutcome each : some) {
        sum += each.times() * Math.sqrt(each.variance());
        Integer trial = trials.get(each.odds());
        if (trial != null) {
          shares[trial] += (double) each.times() / model.counts[trial];
        }
        known &=
            each.variance() == 0
                || (trial != null
                    && Math.abs(plain.probabilities[trial] - each.probability())
                        <= Math.sqrt(each.variance()));
      }
      return known ? Math.min(sum * sum, plain.labelVariance(shares)) : sum * sum;
    };
  }

  /** The checks, in the order of the text. */
  public List<RuleCheck> checks() {
    OutcomeModel model = new OutcomeModel(outcomes, underlying);
    Map<Origin, Integer> ways = new HashMap<>();
    model.directions.forEach(each -> ways.merge(each.rule(), 1, Integer::sum));
    // A rule with several heads has as many chances to look wrong: Bonferroni's correction.
    int[] tests = model.directions.stream().mapToInt(d -> ways.getOrDefault(d.rule(), 1)).toArray();
    ScoreTest plain = new ScoreTest(model, List.of());
    double[] alone = IntStream.range(0, tests.length).mapToDouble(plain::deviations).toArray();
    Map<Integer, Double> culprits = culprits(model, alone, tests);

    Map<Origin, Double> pValues = new HashMap<>();
    Map<Origin, Verdict> flagged = new HashMap<>();
    for (int i = 0; i < tests.length; i++) {
      Direction direction = model.directions.get(i);
      pValues.merge(direction.rule(), pValue(alone[i], tests[i]), Math::min);
      Double deviations = culprits.get(i);
      if (deviations != null) {
        Verdict way = deviations > 0 ? Verdict.TOO_LOW : Verdict.TOO_HIGH;
        boolean oneLabel = direction.head() == 0 && tests[i] == 1;
        flagged.put(direction.rule(), oneLabel ? way : Verdict.DISAGREES);
      }
    }
    List<RuleCheck> checks = new ArrayList<>();
    tallies.forEach(
        (rule, tally) -> {
          double p = pValues.getOrDefault(rule, 1.0);
          Verdict verdict =
              flagged.getOrDefault(rule, p < LEVEL ? Verdict.EXPLAINED : Verdict.AGREES);
          checks.add(
              new RuleCheck(
                  rule.name(),
                  rule.place(),
                  tally.count,
                  tally.expected,
                  tally.observed,
                  p,
                  verdict));
        });
    checks.sort(
        Comparator.<RuleCheck, String>comparing(each -> each.place().file())
            .thenComparingInt(each -> each.place().line())
            .thenComparingInt(each -> each.place().column())
            .thenComparing(RuleCheck::rule));
    return checks;
  }

  /** The directions that are wrong both alone and beside the others, with their deviations. */
  private static Map<Integer, Double> culprits(OutcomeModel model, double[] alone, int[] tests) {
    Map<Integer, Double> suspects = new TreeMap<>();
    IntStream.range(0, alone.length).forEach(i -> suspects.put(i, alone[i]));
    suspects.entrySet().removeIf(each -> pValue(each.getValue(), tests[each.getKey()]) >= LEVEL);
    Set<Integer> candidates = new TreeSet<>(suspects.keySet());
    List<Integer> freed = new ArrayList<>();
    while (!suspects.isEmpty() && freed.size() < MOST_FREED) {
      Integer worst =
          Collections.max(
                  suspects.entrySet(),
                  Comparator.comparingDouble(each -> Math.abs(each.getValue())))
              .getKey();
      freed.add(worst);
      candidates.remove(worst);
      suspects.clear();
      ScoreTest test = new ScoreTest(model, freed);
      candidates.forEach(each -> keepIfWrong(each, test, tests, suspects));
    }
    for (Integer each : List.copyOf(freed)) {
      freed.remove(each);
      if (keepIfWrong(each, new ScoreTest(model, freed), tests, suspects)) {
        freed.add(each);
      }
    }
    return suspects;
  }

  private static boolean keepIfWrong(
      int direction, ScoreTest test, int[] tests, Map<Integer, Double> wrong) {
    double deviations = test.deviations(direction);
    return pValue(deviations, tests[direction]) < LEVEL && wrong.put(direction, deviations) == null;
  }

  /** Both tails, by way of the Beta that t² / (t² + n) follows. */
  static double pValue(double deviations, int tests) {
    double share = 1 / (1 + NEARLY_NORMAL / (deviations * deviations));
    return Math.min(1, tests * Beta.of(0.5, NEARLY_NORMAL / 2).chanceAbove(share));
  }
}
