package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.Explanation.Card;
import io.credence.aproblog.Explanation.Points;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Scored;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The scorecards that lead to a conclusion, as each rule's points. */
public final class ScorecardPoints {
  /** Twenty points double the odds, as is usual in credit scoring. */
  private static final double POINTS = 20 / Math.log(2);

  private static final int MOST_CARDS = 5;

  private ScorecardPoints() {}

  /** The nearest ones, the conclusion's own first. */
  public static List<Card> of(Inquiry inquiry) {
    List<Card> cards = new ArrayList<>();
    Set<Atom> reached = new HashSet<>(List.of(inquiry.slice.query));
    for (Deque<Atom> pending = new ArrayDeque<>(reached); !pending.isEmpty(); ) {
      Atom atom = pending.remove();
      Card card = null;
      for (Rule rule : atom.definitions()) {
        Unknown unknown = rule.unknown();
        Formula formula =
            unknown == null || unknown.fault() != null ? null : unknown.label().formula();
        if (card == null && formula != null && rule.match() instanceof Scored scored) {
          card = new Card(atom.toString(), POINTS * formula.offset(), pointsOf(scored));
        }
        Stream.of(rule.positive(), rule.negative())
            .flatMap(Arrays::stream)
            .filter(reached::add)
            .forEach(pending::add);
      }
      if (card != null && cards.size() == MOST_CARDS) {
        inquiry.notes.add("Only the %d nearest scorecards are shown.".formatted(MOST_CARDS));
        break;
      } else if (card != null) {
        cards.add(card);
      }
    }
    return cards;
  }

  /** A rule's matches under one condition are one line. Their ratios may be correlated. */
  private static List<Points> pointsOf(Scored scored) {
    Map<List<String>, List<Scored.Term>> lines = new LinkedHashMap<>();
    scored
        .terms()
        .forEach(
            term ->
                lines
                    .computeIfAbsent(
                        List.of(term.rule(), term.condition()), key -> new ArrayList<>())
                    .add(term));
    List<Points> points = new ArrayList<>();
    for (List<Scored.Term> line : lines.values()) {
      Formula sum =
          Formula.scorecard(
              0,
              line.stream().map(Scored.Term::ratio).toList(),
              line.stream().mapToDouble(Scored.Term::units).toArray());
      double middle = POINTS * sum.logOdds();
      double reach = POINTS * Quantity.NINETY * sum.score(0).length();
      points.add(
          new Points(
              line.get(0).rule(),
              line.get(0).condition(),
              Math.min(Double.MAX_VALUE, Math.exp(sum.logOdds())),
              middle,
              middle - reach,
              middle + reach));
    }
    points.sort(Comparator.comparingDouble(each -> -each.points()));
    return points;
  }
}
