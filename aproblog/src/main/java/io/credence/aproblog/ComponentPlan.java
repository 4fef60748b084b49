package io.credence.aproblog;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * How one large group of linked facts was solved. Its {@code toString} is what {@code --plan}
 * prints.
 *
 * @param facts how many uncertain facts it has
 * @param rules the rules that tie them together, those with the most links first
 * @param way how it was solved, in words
 * @param steps the multiplications in one pass of exact inference; 0 if that was over the budget
 * @param draws for how many values of the labels that pass is made, at most
 * @param change what a change to it will cost, in words
 */
public record ComponentPlan(
    int facts, List<String> rules, String way, long steps, int draws, String change) {
  private static final int MOST_RULES_SHOWN = 5;

  /** Copies the list. */
  public ComponentPlan {
    rules = List.copyOf(rules);
  }

  @Override
  public String toString() {
    String shown =
        rules.stream()
            .limit(MOST_RULES_SHOWN)
            .map(name -> '"' + name + '"')
            .collect(Collectors.joining(", "));
    int more = rules.size() - MOST_RULES_SHOWN;
    return String.format(
            Locale.ROOT,
            "%,d facts, tied by %s%s\n  Solved %s",
            facts,
            shown,
            more > 0 ? " and " + more + " more" : "",
            way)
        + (steps == 0 ? "" : String.format(Locale.ROOT, ": %,d steps", steps))
        + (draws == 0 ? "" : String.format(Locale.ROOT, ", for up to %,d draws", draws))
        + ".\n  "
        + change;
  }
}
