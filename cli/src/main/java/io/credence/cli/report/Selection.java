package io.credence.cli.report;

import io.credence.aproblog.Conclusion;
import io.credence.cli.output.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Chooses the conclusions that a report has room for. */
final class Selection {
  private static final Comparator<Conclusion> MOST_PROBABLE_FIRST =
      Comparator.comparingDouble(conclusion -> -conclusion.estimate().mean());

  private record Ranked(Conclusion conclusion, int rankInType) {}

  private Selection() {}

  /**
   * At most {@code limit} conclusions, the most probable first and the observed ones last. The
   * types take turns, so that a thousand stolen cards cannot crowd out every fraud.
   */
  static List<Conclusion> top(Outcome outcome, int limit) {
    Comparator<Conclusion> order =
        Comparator.comparing(outcome::isObserved).thenComparing(MOST_PROBABLE_FIRST);
    Map<String, Integer> seen = new HashMap<>();
    List<Ranked> ranked = new ArrayList<>();
    for (Conclusion each : outcome.conclusions().stream().sorted(order).toList()) {
      int bracket = each.atom().indexOf('(');
      String type = bracket < 0 ? each.atom() : each.atom().substring(0, bracket);
      ranked.add(new Ranked(each, seen.merge(type, 1, Integer::sum)));
    }
    return ranked.stream()
        .sorted(
            Comparator.comparing((Ranked each) -> outcome.isObserved(each.conclusion()))
                .thenComparingInt(Ranked::rankInType))
        .limit(limit)
        .map(Ranked::conclusion)
        .sorted(order)
        .toList();
  }
}
