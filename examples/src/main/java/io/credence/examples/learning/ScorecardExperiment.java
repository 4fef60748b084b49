package io.credence.examples.learning;

import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.History;
import io.credence.drools.Credence;
import io.credence.drools.LabelValue;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.source.RuleInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * Learns scorecards and pooled groups from simulated cases, and prints how often the 90% intervals
 * of their conclusions hold the true probability. No truth is drawn from the priors that learning
 * uses. Fails if a share lies more than two standard errors outside 87% to 93%.
 *
 * <p>A case is a number, whose digits in base 2 or 4 are its signs, its group or its span.
 */
public final class ScorecardExperiment {
  private static final int[] SIZES = {30, 300, 3000};
  private static final int GROUPS = 12;

  /**
   * A model whose cases are the numbers below {@code seen}, and whose conclusions are checked for
   * those below {@code asked}. The others are of a group that no case has.
   */
  private record Design(
      String name,
      String rules,
      int seen,
      int asked,
      Function<Random, IntToDoubleFunction> truth) {}

  private static final List<Design> DESIGNS =
      List.of(
          new Design(
              "A scorecard of three signs and a number",
              rule("Any", "odds( unknown )", "true")
                  + rule("A", "odds( unknown )", "this % 2 == 1")
                  + rule("B", "odds( unknown )", "this % 4 == 3")
                  + rule("C", "odds( unknown )", "this % 8 >= 4")
                  + rule("Age", "odds( unknown ) for 20 + 10 * ( $n >> 3 )", "true"),
              32,
              32,
              random -> {
                double[] signs = normals(random, 4, 0.8);
                double slope = 0.04 * random.nextGaussian();
                return n ->
                    logistic(
                        -1
                            + signs[0]
                            + signs[1] * (n % 2)
                            + signs[2] * (n % 4 == 3 ? 1 : 0)
                            + signs[3] * (n % 8 >= 4 ? 1 : 0)
                            + slope * (10 * (n >> 3) - 15));
              }),
          new Design(
              "A share for each group",
              rule("Own", "observed 0 of 0 per ( $n )", "true"),
              GROUPS,
              GROUPS + 1,
              random -> {
                double[] own = groups(random, -1.5);
                return n -> logistic(own[n]);
              }),
          new Design(
              "A rate for each group",
              rule("Own", "observed 0 in 1 for 10 + 40 * ( $n % 2 ) per ( $n >> 1 )", "true"),
              2 * GROUPS,
              2 * GROUPS + 2,
              random -> {
                double[] own = groups(random, -5);
                return n -> -Math.expm1(-Math.exp(own[n >> 1]) * (10 + 40 * (n % 2)));
              }),
          new Design(
              "A scorecard with odds for each group",
              rule("Any", "odds( unknown )", "true")
                  + rule("A", "odds( unknown )", "this % 2 == 1")
                  + rule("Own", "odds( unknown ) per ( $n >> 1 )", "true"),
              2 * GROUPS,
              2 * GROUPS + 2,
              random -> {
                double[] own = groups(random, -1);
                double sign = 0.8 * random.nextGaussian();
                return n -> logistic(own[n >> 1] + sign * (n % 2));
              }));

  private ScorecardExperiment() {}

  /**
   * Takes a folder for its rule files, the number of data sets for each figure, and perhaps a part
   * of the name of the only model to run.
   */
  public static void main(String[] args) throws IOException {
    Path file = Files.createDirectories(Path.of(args[0])).resolve("simulated.udrl");
    int runs = Integer.parseInt(args[1]);
    System.out.printf(
        "%d data sets each%n%n| Model | 30 cases | 300 | 3,000 |%n|---|---|---|---|%n", runs);
    boolean covered = true;
    for (Design design : DESIGNS) {
      if (args.length > 2 && !design.name.contains(args[2])) {
        continue;
      }
      Files.writeString(file, "uncertain Bad( n : int )\n" + design.rules);
      KieBase rules = Credence.load(file);
      List<KieSession> cases =
          IntStream.range(0, design.seen).mapToObj(n -> fired(rules, List.of(n))).toList();
      StringBuilder row = new StringBuilder("| " + design.name + " |");
      for (int size : SIZES) {
        Random random = new Random(size);
        double share = 0;
        double squares = 0;
        for (int run = 0; run < runs; run++) {
          IntToDoubleFunction truth = design.truth.apply(random);
          double own = coverage(design, rules, learned(file, cases, size, truth, random), truth);
          share += own / runs;
          squares += own * own / runs;
        }
        double error = Math.sqrt((squares - share * share) / runs);
        row.append(String.format(Locale.ROOT, " %.1f%% ± %.1f |", 100 * share, 100 * error));
        covered &= 0.87 - 2 * error <= share && share <= 0.93 + 2 * error;
      }
      cases.forEach(KieSession::dispose);
      System.out.println(row);
    }
    if (!covered) {
      throw new IllegalStateException("some intervals cover less than 87% or more than 93%");
    }
  }

  /** Early numbers are up to four times as common as late ones, so that groups differ in size. */
  private static List<LabelValue> learned(
      Path file, List<KieSession> cases, int size, IntToDoubleFunction truth, Random random) {
    int[][] counts = new int[cases.size()][2];
    for (int i = 0; i < size; i++) {
      int n = (int) (cases.size() * (Math.pow(4, random.nextDouble()) - 1) / 3);
      counts[n][random.nextDouble() < truth.applyAsDouble(n) ? 1 : 0]++;
    }
    RuleHistory<History> history = RuleHistory.toLearn(RuleInput.of(file));
    for (int n = 0; n < counts.length; n++) {
      history.add(
          cases.get(n),
          Map.of(2 * n, cells(false, counts[n][0]), 2 * n + 1, cells(true, counts[n][1])),
          false,
          share -> {});
    }
    return LabelValue.of(RuleHistory.learn(history, 1, share -> {}));
  }

  private static Map<String, Cell> cells(boolean bad, int times) {
    return Cell.of(Map.of("Bad", bad, Cell.WEIGHT, Cell.weight(times)));
  }

  private static double coverage(
      Design design, KieBase rules, List<LabelValue> labels, IntToDoubleFunction truth) {
    List<Object> facts = new ArrayList<>(labels);
    IntStream.range(0, design.asked).forEach(facts::add);
    KieSession session = fired(rules, facts);
    int inside = 0;
    for (Object each : session.getObjects(UncertainFact.class::isInstance)) {
      int n = (Integer) rules.getFactType("defaultpkg", "Bad").get(each, "n");
      inside +=
          ((UncertainFact) each).estimate().interval(0.9).contains(truth.applyAsDouble(n)) ? 1 : 0;
    }
    session.dispose();
    return (double) inside / design.asked;
  }

  private static KieSession fired(KieBase rules, List<?> facts) {
    KieSession session = rules.newKieSession();
    facts.forEach(session::insert);
    session.fireAllRules();
    return session;
  }

  private static String rule(String name, String label, String constraint) {
    return "uncertain rule \"%s\" %s when $n : Integer( %s ) then Bad( $n ) end\n"
        .formatted(name, label, constraint.equals("true") ? "" : constraint);
  }

  /** The groups' logs, with a centre near this one, and a standard deviation from 0.1 to 1.3. */
  private static double[] groups(Random random, double near) {
    double centre = near + 0.7 * random.nextGaussian();
    double[] own = normals(random, GROUPS + 1, 0.1 + 1.2 * random.nextDouble());
    return IntStream.rangeClosed(0, GROUPS).mapToDouble(i -> centre + own[i]).toArray();
  }

  private static double[] normals(Random random, int count, double deviation) {
    return IntStream.range(0, count).mapToDouble(i -> deviation * random.nextGaussian()).toArray();
  }

  private static double logistic(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }
}
