package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads ground rules in terms of variables. An atom of another family whose value is known is a
 * constant, so that it ties nothing together.
 */
final class CauseReader {
  private final Function<Atom, Belief> beliefs;

  CauseReader(Function<Atom, Belief> beliefs) {
    this.beliefs = beliefs;
  }

  /**
   * The rule; null if it cannot fire.
   *
   * @param own the number of each atom of its family; none for a term, which has one head
   * @param apart what says that each atom of the trees is true, if its family stands apart from
   *     them
   */
  @Nullable Cause of(
      Rule rule, Map<Atom, Integer> own, Quota quota, @Nullable Map<Atom, Cause.Condition> apart) {
    if (LiveRules.counts(rule)) {
      return where(rule.positive()[0], !quota.failing(), rule.origin(), apart);
    }
    List<Cause.Condition> body = conditionsOf(rule, own.keySet(), apart);
    long needed = 0;
    for (Atom atom : rule.positive()) {
      needed |= bitOf(atom, own);
    }
    long[] heads = new long[rule.heads().length];
    Arrays.setAll(heads, i -> own.isEmpty() ? 1 : bitOf(rule.heads()[i], own));
    return body == null ? null : new Cause(body, needed, heads, rule.unknown(), rule.origin());
  }

  /** The certain rule that fires where the atom has this value; null if it never has. */
  @Nullable Cause where(
      Atom atom, boolean value, Origin origin, @Nullable Map<Atom, Cause.Condition> apart) {
    if (is(atom, !value)) {
      return null;
    }
    return Cause.certain(
        is(atom, value) ? List.of() : List.of(conditionOn(atom, value, apart)), origin);
  }

  /** The rule's open conditions on other atoms than these; null if it cannot fire. */
  @Nullable List<Cause.Condition> conditionsOf(
      Rule rule, Set<Atom> own, @Nullable Map<Atom, Cause.Condition> apart) {
    List<Cause.Condition> body = new ArrayList<>(2);
    for (boolean value : new boolean[] {true, false}) {
      for (Atom atom : value ? rule.positive() : rule.negative()) {
        if (own.contains(atom) ? isSeenFalse(atom) : is(atom, !value)) {
          return null;
        } else if (!own.contains(atom) && !is(atom, value)) {
          body.add(conditionOn(atom, value, apart));
        }
      }
    }
    return body;
  }

  /** Whether the rule would fire if every negation and choice held, and these of its own atoms. */
  boolean isSupported(Rule rule, Set<Atom> own, Set<Atom> supported) {
    for (Atom atom : LiveRules.counts(rule) ? new Atom[] {rule.positive()[0]} : rule.positive()) {
      if (atom.isSettled()
          ? !atom.isDefined()
          : own.contains(atom) ? !supported.contains(atom) : !beliefs.apply(atom).supports(atom)) {
        return false;
      }
    }
    return true;
  }

  /** Says of a new family's atoms which are supported, and which follow from the evidence. */
  void judge(FamilyReader.Draft draft, Set<Atom> own, List<Belief> into) {
    Set<Atom> supported = closure(draft, own, (rule, found) -> isSupported(rule, own, found));
    Set<Atom> possible = closure(draft, own, (rule, found) -> holds(rule, own, found, false));
    Set<Atom> sure =
        closure(
            draft, own, (rule, found) -> rule.unknown() == null && holds(rule, own, found, true));
    for (Belief belief : into) {
      long yes = 0;
      long no = 0;
      for (int i = 0; i < belief.atoms.size(); i++) {
        belief.supported |= supported.contains(belief.atoms.get(i)) ? 1L << i : 0;
        yes |= sure.contains(belief.atoms.get(i)) ? 1L << i : 0;
        no |= possible.contains(belief.atoms.get(i)) ? 0 : 1L << i;
      }
      belief.derived = (yes | no) == 0 ? Belief.Seen.NOTHING : new Belief.Seen(yes, no);
    }
  }

  /** The least fixpoint of the rules that pass a test, which is given the atoms found so far. */
  private static Set<Atom> closure(
      FamilyReader.Draft draft, Set<Atom> own, BiPredicate<Rule, Set<Atom>> fires) {
    if (own.size() == 1) {
      int missing = draft.atoms().get(0) instanceof CountAtom count ? count.least() : 1;
      for (int i = 0; i < draft.rules().size() && missing > 0; i++) {
        missing -= fires.test(draft.rules().get(i), Set.of()) ? 1 : 0;
      }
      return missing == 0 ? own : Set.of();
    }
    Set<Atom> found = new HashSet<>();
    for (int before = -1; before != found.size(); ) {
      before = found.size();
      for (Rule rule : draft.rules()) {
        if (fires.test(rule, found)) {
          Arrays.stream(rule.heads()).filter(own::contains).forEach(found::add);
        }
      }
    }
    return found;
  }

  /** Whether the body surely holds, or else possibly, where these of its own atoms do. */
  private boolean holds(Rule rule, Set<Atom> own, Set<Atom> found, boolean surely) {
    for (Atom atom : LiveRules.counts(rule) ? new Atom[] {rule.positive()[0]} : rule.positive()) {
      boolean fails =
          own.contains(atom)
              ? !found.contains(atom) || isSeenFalse(atom)
              : surely ? !is(atom, true) : is(atom, false);
      if (fails) {
        return false;
      }
    }
    for (Atom atom : rule.negative()) {
      if (surely ? !is(atom, false) : is(atom, true)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSeenFalse(Atom atom) {
    return atom.observations().stream().anyMatch(seen -> !seen.value());
  }

  private boolean is(Atom atom, boolean value) {
    return atom.isSettled() ? atom.isDefined() == value : beliefs.apply(atom).is(atom, value);
  }

  private Cause.Condition conditionOn(
      Atom atom, boolean holds, @Nullable Map<Atom, Cause.Condition> apart) {
    Belief belief = beliefs.apply(atom);
    if (apart != null && belief.family().summation == null) {
      Cause.Condition isTrue = Objects.requireNonNull(apart.get(atom));
      return new Cause.Condition(isTrue.variable(), isTrue.bit(), holds);
    }
    belief.factor.variable().wide |= LiveRules.isPopular(atom);
    return new Cause.Condition(belief.factor.variable(), belief.bitOf(atom), holds);
  }

  private static long bitOf(Atom atom, Map<Atom, Integer> numbers) {
    Integer number = numbers.get(atom);
    return number == null ? 0 : 1L << number;
  }
}
