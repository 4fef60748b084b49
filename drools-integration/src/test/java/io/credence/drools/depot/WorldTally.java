package io.credence.drools.depot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * Sums the chance of each head over possible worlds, from the matches that ordinary rules report in
 * each. It uses none of Credence. The variance is the delta method's, by the product rule.
 */
public final class WorldTally {
  /** One outcome of one unknown. As the manual says, its rule, facts and value identify it. */
  private record Chance(int rule, Sources from, double mean, double variance) {}

  private record Report(int fact, double ifTrue, double ifFalse) {}

  private final Map<String, List<Chance>> matches = new HashMap<>();
  private final Map<String, List<Chance>> preventions = new HashMap<>();
  private final Map<List<Integer>, Map<Integer, Double>> weights = new HashMap<>();
  private final Map<List<Integer>, Double> shares = new HashMap<>();
  private final Map<List<Integer>, double[]> scorecards = new HashMap<>();
  private final List<Report> reports = new ArrayList<>();
  private double total;
  private final Map<String, Double> means = new TreeMap<>();
  private final Map<String, Map<Chance, Double>> slopes = new HashMap<>();

  /** A match that makes {@code Out( rule, n )} true with this probability. */
  public void exactly(int rule, int n, Sources from, double probability) {
    add(n, new Chance(rule, from, probability, 0));
  }

  /** The same, with a Beta distributed probability. */
  public void beta(int rule, int n, Sources from, double alpha, double beta) {
    add(n, chance(rule, from, alpha, beta));
  }

  /**
   * A match whose chance is that of an event within the span, at a rate of Gamma(shape, exposure).
   */
  public void rate(int rule, int n, Sources from, double shape, double exposure, double span) {
    double none = Math.pow(exposure / (exposure + span), shape);
    double noneTwice = Math.pow(exposure / (exposure + 2 * span), shape);
    add(n, new Chance(rule, from, 1 - none, noneTwice - none * none));
  }

  /**
   * A match that multiplies the odds by a known ratio, and by so many units of its rule's unknown.
   */
  public void odds(int rule, int n, double ratio, double units) {
    double[] card = scorecards.computeIfAbsent(List.of(rule, n), first -> new double[2]);
    card[0] += Math.log(ratio);
    card[1] += units;
  }

  /**
   * The unknown's log is standard normal. A scorecard rises or falls with it, by its own spread.
   */
  private void endScorecard(int rule, int n, double[] card, double weight) {
    double mean = 0;
    double square = 0;
    for (int i = -450; i <= 450; i++) {
      double mass = Math.exp(-i * i / 5000.0) / Math.sqrt(5000 * Math.PI);
      double chance = 1 / (1 + Math.exp(-card[0] - card[1] * i / 50));
      mean += mass * chance;
      square += mass * chance * chance;
    }
    double slope = Math.signum(card[1]) * Math.sqrt(Math.max(0, square - mean * mean));
    means.merge(head(rule, n), weight * mean, Double::sum);
    slopes
        .computeIfAbsent(head(rule, n), first -> new HashMap<>())
        .merge(new Chance(rule, Sources.ofNone(), 0, 1), weight * slope, Double::sum);
  }

  /** A match that prevents {@code Out( rule, n )}, with a Beta distributed probability. */
  public void prevent(int rule, int n, Sources from, double alpha, double beta) {
    preventions
        .computeIfAbsent(head(rule, n), first -> new ArrayList<>())
        .add(chance(rule, from, alpha, beta));
  }

  /** A match of {@code one per} with a weight. No head is a candidate under two keys. */
  public void candidate(int rule, int key, int n, double weight) {
    weights
        .computeIfAbsent(List.of(rule, key), first -> new HashMap<>())
        .merge(n, weight, Double::sum);
  }

  /** A match of {@code one per} with a probability, in its rule's only choice. */
  public void share(int rule, int n, double probability) {
    shares.merge(List.of(rule, n), probability, Double::sum);
  }

  /** An observation with these chances where the numbered fact is true, and where it is false. */
  public void report(int fact, double ifTrue, double ifFalse) {
    reports.add(new Report(fact, ifTrue, ifFalse));
  }

  private static Chance chance(int rule, Sources from, double alpha, double beta) {
    double mean = alpha / (alpha + beta);
    return new Chance(rule, from, mean, mean * (1 - mean) / (alpha + beta + 1));
  }

  private static String head(int rule, int n) {
    return "Out(%d,%d)".formatted(rule, n);
  }

  private void add(int n, Chance chance) {
    matches.computeIfAbsent(head(chance.rule(), n), first -> new ArrayList<>()).add(chance);
  }

  /** Ends a world of this prior probability, in which these of the reported facts are true. */
  public void endWorld(double prior, IntPredicate holds) {
    double weight =
        reports.stream()
            .mapToDouble(report -> holds.test(report.fact()) ? report.ifTrue() : report.ifFalse())
            .reduce(prior, (one, other) -> one * other);
    total += weight;
    scorecards.forEach((head, card) -> endScorecard(head.get(0), head.get(1), card, weight));
    endChoices();
    matches.forEach(
        (head, chances) -> {
          List<Chance> against = preventions.getOrDefault(head, List.of());
          double made = 1 - allFail(chances, -1);
          double spared = allFail(against, -1);
          means.merge(head, weight * made * spared, Double::sum);
          Map<Chance, Double> slope = slopes.computeIfAbsent(head, first -> new HashMap<>());
          for (int i = 0; i < chances.size(); i++) {
            slope.merge(chances.get(i), weight * allFail(chances, i) * spared, Double::sum);
          }
          for (int i = 0; i < against.size(); i++) {
            slope.merge(against.get(i), -weight * made * allFail(against, i), Double::sum);
          }
        });
    List.of(matches, preventions, weights, shares, scorecards).forEach(Map::clear);
    reports.clear();
  }

  /** A head of a Dirichlet is a Beta of its own weight against all the others. */
  private void endChoices() {
    shares.forEach((head, sum) -> exactly(head.get(0), head.get(1), Sources.ofNone(), sum));
    weights.forEach(
        (choice, heads) -> {
          double sum = heads.values().stream().mapToDouble(Double::doubleValue).sum();
          heads.forEach((n, own) -> beta(choice.get(0), n, Sources.ofNone(), own, sum - own));
        });
  }

  private static double allFail(List<Chance> chances, int except) {
    double product = 1;
    for (int i = 0; i < chances.size(); i++) {
      product *= i == except ? 1 : 1 - chances.get(i).mean();
    }
    return product;
  }

  public Set<String> heads() {
    return means.keySet();
  }

  public double mean(String head) {
    return means.getOrDefault(head, 0.0) / total;
  }

  public double variance(String head) {
    return slopes.getOrDefault(head, Map.of()).entrySet().stream()
            .mapToDouble(slope -> slope.getValue() * slope.getValue() * slope.getKey().variance())
            .sum()
        / total
        / total;
  }
}
