package io.credence.examples.learning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Simulated cases of a burglar alarm with two neighbours, who share their labels.
 *
 * @param truth the true probability of each of the {@link #RULES}, drawn from its uniform prior
 * @param cases the values that were not hidden
 */
record DataSet(List<Double> truth, List<Map<String, Boolean>> cases) {
  static final int CASES = 200;
  static final double HIDDEN = 0.3;

  static final List<String> RULES =
      List.of(
          "burglary",
          "earthquake",
          "alarm :- burglary",
          "alarm :- earthquake",
          "calls(X) :- neighbour(X), alarm",
          "calls(X) :- neighbour(X), \\+alarm");

  /** The model, with a uniform prior on each rule. */
  static final String MODEL =
      RULES.stream()
          .map(rule -> "beta(1,1)::" + rule + ".\n")
          .collect(Collectors.joining("", "neighbour(john).\nneighbour(mary).\n", ""));

  static final List<String> ATOMS =
      List.of("burglary", "earthquake", "alarm", "calls(john)", "calls(mary)");

  static DataSet draw(SplittableRandom random) {
    List<Double> truth = random.doubles(RULES.size()).boxed().toList();
    List<Map<String, Boolean>> cases = new ArrayList<>();
    while (cases.size() < CASES) {
      boolean burglary = random.nextDouble() < truth.get(0);
      boolean earthquake = random.nextDouble() < truth.get(1);
      boolean alarm =
          (burglary && random.nextDouble() < truth.get(2))
              || (earthquake && random.nextDouble() < truth.get(3));
      double calls = truth.get(alarm ? 4 : 5);
      boolean[] values = {
        burglary, earthquake, alarm, random.nextDouble() < calls, random.nextDouble() < calls
      };
      Map<String, Boolean> seen = new HashMap<>();
      for (int i = 0; i < values.length; i++) {
        if (random.nextDouble() >= HIDDEN) {
          seen.put(ATOMS.get(i), values[i]);
        }
      }
      cases.add(seen);
    }
    return new DataSet(truth, cases);
  }

  String csv() {
    StringBuilder text = new StringBuilder(String.join(",", ATOMS)).append('\n');
    for (Map<String, Boolean> seen : cases) {
      text.append(
          ATOMS.stream()
              .map(atom -> seen.containsKey(atom) ? String.valueOf(seen.get(atom)) : "")
              .collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString();
  }
}
