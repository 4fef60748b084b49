package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * The rules of the program as the trees see them: a count has its counting rules, and no others.
 */
final class LiveRules {
  private LiveRules() {}

  /** All the rules with this atom as a head, in a new list. */
  static List<Rule> allOf(Atom atom) {
    return atom instanceof CountAtom count ? count.countingRules() : atom.definitions();
  }

  /** Those of them that play a part. */
  static List<Rule> of(Atom atom) {
    List<Rule> rules = allOf(atom);
    rules.removeIf(rule -> !playsAPart(rule));
    return rules;
  }

  static boolean counts(Rule rule) {
    return rule.heads()[0] instanceof CountAtom;
  }

  static boolean playsAPart(Rule rule) {
    return counts(rule) || !rule.needsWhatIsFalse();
  }

  /** Whether no settled atom keeps it from firing. */
  static boolean canFire(Rule rule) {
    return playsAPart(rule) && !rule.negatesWhatIsTrue();
  }

  /** The atoms of its body that are not settled, each once. */
  static Collection<Atom> readBy(Rule rule) {
    if (rule.isUnconditional()) {
      return List.of();
    }
    Collection<Atom> atoms =
        rule.positive().length + rule.negative().length > 8
            ? new LinkedHashSet<>()
            : new ArrayList<>(2);
    for (Atom[] side : new Atom[][] {rule.positive(), rule.negative()}) {
      for (Atom atom : side) {
        if (!atom.isSettled() && !atoms.contains(atom)) {
          atoms.add(atom);
        }
      }
    }
    return atoms;
  }

  static boolean isObserved(Atom atom) {
    return !atom.observations().isEmpty();
  }

  /** Whether it may be a shared cause, which takes no search to tell. */
  static boolean isPopular(Atom atom) {
    return atom.readerCount() > Cuts.MANY;
  }
}
