package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Makes choices from the matches whose labels are odds or rates. All the odds for one head make one
 * {@link Scorecard}, and each rate one of its own. As with {@link KeyedChoices}, a match leaves at
 * once and joins in {@link #settle}, so that each changed scorecard is written once.
 */
final class Scorecards {
  private final MatchedProgram matches;
  private final Map<MatchGrounding, Sign> byMatch = new HashMap<>();
  private final Map<Atom, Scorecard> byHead = new HashMap<>();
  private final Set<Sign> arriving = new LinkedHashSet<>();
  private final Set<Scorecard> changed = new LinkedHashSet<>();

  /** Equal choices share an unknown for as long as some rule holds it. */
  private final Map<Formula, WeakReference<Unknown>> made = new WeakHashMap<>();

  Scorecards(MatchedProgram matches) {
    this.matches = matches;
  }

  /** Makes the sign what its match says. */
  void put(Sign sign) {
    remove(sign.grounding);
    byMatch.put(sign.grounding, sign);
    arriving.add(sign);
  }

  Set<MatchGrounding> matches() {
    return byMatch.keySet();
  }

  /** Takes back what the match said, if it is one of these. */
  void remove(MatchGrounding grounding) {
    Sign sign = byMatch.isEmpty() ? null : byMatch.remove(grounding);
    if (sign != null) {
      leave(sign);
      arriving.remove(sign);
    }
  }

  /** Has the match's head looked up again; false if it is none of these. */
  boolean refile(MatchGrounding grounding) {
    Sign sign = byMatch.get(grounding);
    if (sign != null) {
      leave(sign);
      arriving.add(sign);
    }
    return sign != null;
  }

  /** Writes again all that was made from these unknowns. */
  void revalue(Set<Unknown> unknowns) {
    for (Sign sign : byMatch.values()) {
      if (sign.card != null && unknowns.contains(sign.unknown)) {
        changed.add(sign.card);
      }
    }
    settle();
  }

  /** Brings the rules up to date with the matches. */
  void settle() {
    if (!arriving.isEmpty()) {
      // A rate that prevents its head changes what the head's other matches derive, so it goes
      // first.
      arriving.stream().filter(sign -> sign.prevents).toList().forEach(this::join);
      arriving.stream().filter(sign -> !sign.prevents).toList().forEach(this::join);
      arriving.clear();
    }
    if (changed.isEmpty()) {
      return;
    }
    for (Scorecard card : changed) {
      replace(card, card.write(this::unknownOf));
      if (card.signs.isEmpty()) {
        byHead.remove(card.head[0], card);
      }
    }
    changed.clear();
  }

  private void replace(Scorecard card, Scorecard.Written written) {
    written.auxiliary().forEach(matches.program::add);
    written.choices().forEach(rule -> matches.exchange(null, rule));
    card.written.choices().forEach(rule -> matches.exchange(rule, null));
    card.written.auxiliary().forEach(matches.program::remove);
    card.written = written;
  }

  private Unknown unknownOf(Formula formula, double baseRate) {
    WeakReference<Unknown> known = made.get(formula);
    Unknown unknown = known == null ? null : known.get();
    if (unknown == null) {
      Quantity first = formula.quantities().get(0);
      boolean one = formula.quantities().size() == 1;
      Origin origin =
          Origin.of(one ? first.owner().label() : Scorecard.NAME, Quantities.placeOf(first));
      unknown =
          new Unknown(
              one ? first.owner().name() : Scorecard.NAME, origin, Label.of(formula, baseRate));
      // An entry keeps its first key, which nothing holds any more.
      made.remove(formula);
      made.put(formula, new WeakReference<>(unknown));
    }
    return unknown;
  }

  private void leave(Sign sign) {
    Scorecard card = sign.card;
    if (card != null) {
      card.signs.remove(sign);
      sign.card = null;
      changed.add(card);
    }
  }

  private void join(Sign sign) {
    Atom[] head = matches.headsOf(List.of(sign.head), sign.prevents, sign.positive, sign.origin);
    Scorecard card =
        sign.isRate
            ? new Scorecard(head)
            : byHead.computeIfAbsent(head[0], key -> new Scorecard(head));
    card.signs.add(sign);
    sign.card = card;
    changed.add(card);
  }
}
