package io.credence.cli.report;

import io.credence.aproblog.Conclusion;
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
   * At most {@code limit} conclusions, the most probable first. The types take turns, so that a
   * thousand observed disputes cannot crowd out every fraud.
   */
  static List<Conclusion> top(List<Conclusion> conclusions, int limit) {
    Map<String, Integer> seen = new HashMap<>();
    List<Ranked> ranked = new ArrayList<>();
    for (Conclusion each : conclusions.stream().sorted(MOST_PROBABLE_FIRST).toList()) {
      int bracket = each.atom().indexOf('(');
      String type = bracket < 0 ? each.atom() : each.atom().substring(0, bracket);
      ranked.add(new Ranked(each, seen.merge(type, 1, Integer::sum)));
    }
    return ranked.stream()
        .sorted(Comparator.comparingInt(Ranked::rankInType))
        .limit(limit)
        .map(Ranked::conclusion)
        .sorted(MOST_PROBABLE_FIRST)
        .toList();
  }
}
