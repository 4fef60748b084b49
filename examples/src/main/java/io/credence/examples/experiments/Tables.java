package io.credence.examples.experiments;

import static java.util.stream.Collectors.toCollection;

import io.credence.aproblog.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** The outcomes as Markdown tables. */
final class Tables {
  /** The methods that state an uncertainty. {@code probability} has the means of first order. */
  static final List<Method> METHODS =
      List.of(Method.SUBJECTIVE_LOGIC, Method.BETA_SEMIRING, Method.FIRST_ORDER, Method.SAMPLING);

  /** The methods that are run with evidence apart from the truth, and with evidence from it. */
  static final List<Method> APART =
      Stream.concat(Stream.of(Method.PROBABILITY), METHODS.stream()).toList();

  static final List<Method> IN_USE = List.of(Method.FIRST_ORDER, Method.SAMPLING, Method.AUTO);

  private Tables() {}

  /** Actual and predicted RMSE for every method, and the standard error of sampling. */
  static String errors(List<MethodScores> outcomes) {

    List<String> headings = headings(APART);
    headings.add("Standard error");
    return table(
        outcomes,
        headings,
        outcome -> {
          List<String> cells = pairs(outcome, APART);
          cells.add(
              String.format(Locale.ROOT, "%.4f", outcome.score(Method.SAMPLING).standardError()));
          return cells;
        });
  }

  /** Our two columns that the paper also has, and then the paper's five. */
  static String besidePaper(List<MethodScores> outcomes) {
    List<Method> shared = List.of(Method.BETA_SEMIRING, Method.SUBJECTIVE_LOGIC);
    List<String> headings = headings(shared);
    Paper.COLUMNS.forEach(column -> headings.add(column + " (quoted)"));
    return table(
        outcomes,
        headings,
        outcome -> {
          List<String> cells = pairs(outcome, shared);
          double[] actual = Paper.actual(outcome);
          double[] predicted = Paper.predicted(outcome);
          for (int i = 0; i < Paper.COLUMNS.size(); i++) {
            cells.add(i < actual.length ? pair(actual[i], predicted[i]) : "");
          }
          return cells;
        });
  }

  /** The largest gap in coverage for each method. */
  static String gaps(List<MethodScores> outcomes) {
    return table(
        outcomes,
        headings(METHODS),
        outcome ->
            METHODS.stream()
                .map(method -> String.format(Locale.ROOT, "%.3f", outcome.score(method).gap()))
                .toList());
  }

  /**
   * With evidence from the truth: actual and predicted RMSE, and then how often 90% intervals held
   * the truth.
   */
  static String inUse(List<MethodScores> outcomes) {
    List<String> headings = headings(IN_USE);
    headings(IN_USE).forEach(method -> headings.add("Held, " + method));
    return table(
        outcomes,
        headings,
        outcome ->
            Stream.concat(
                    pairs(outcome, IN_USE).stream(),
                    IN_USE.stream()
                        .map(
                            method ->
                                String.format(
                                    Locale.ROOT,
                                    "%.1f%%",
                                    100 * outcome.score(method).coverage(RunningScore.USUAL))))
                .toList());
  }

  private static List<String> headings(List<Method> methods) {
    return methods.stream().map(method -> "`" + method + "`").collect(toCollection(ArrayList::new));
  }

  private static List<String> pairs(MethodScores outcome, List<Method> methods) {
    return methods.stream()
        .map(outcome::score)
        .map(score -> pair(score.actual(), score.predicted()))
        .collect(toCollection(ArrayList::new));
  }

  private static String pair(double actual, double predicted) {
    return String.format(Locale.ROOT, "%.4f / %.4f", actual, predicted);
  }

  private static String table(
      List<MethodScores> outcomes,
      List<String> headings,
      Function<MethodScores, List<String>> cells) {
    StringBuilder table = new StringBuilder(row("Model", headings));
    table.append("|---|").append("--:|".repeat(headings.size())).append('\n');
    outcomes.forEach(outcome -> table.append(row(outcome.name(), cells.apply(outcome))));
    return table.toString();
  }

  private static String row(String first, List<String> cells) {
    return "| " + first + " | " + String.join(" | ", cells) + " |\n";
  }
}
