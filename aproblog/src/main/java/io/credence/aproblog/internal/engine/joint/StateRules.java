package io.credence.aproblog.internal.engine.joint;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The atoms and rules of a joint state, numbered and sorted into {@link Families}. A random
 * auxiliary atom is no part of the state, so it joins the family that reads it, and is summed out
 * there.
 */
final class StateRules {
  /** A longer body is cut into a chain, since a table has a row for each way its body can be. */
  private static final int LONGEST_BODY = 6;

  private static final double[] CERTAIN = {1, 0};

  /** A rule. A literal is twice its atom, plus 1 if negated. The last chance is that of no head. */
  @SuppressWarnings("ArrayRecordComponent")
  record Cause(int[] heads, int[] literals, double[] chances) {}

  /** The atoms by number. The links of cut bodies come after them. */
  final List<Atom> atoms = new ArrayList<>();

  final Map<Integer, Boolean> observed = new HashMap<>();

  /** The auxiliary atoms that are left to chance, and so are summed out. */
  final BitSet hidden = new BitSet();

  final Families families;

  /** The loops alone, in an order in which negations can be decided. */
  final Families strata;

  final List<Cause> causes = new ArrayList<>();

  private final Map<Atom, Integer> numbers = new HashMap<>();
  private int size;

  StateRules(List<Atom> roots, Collection<Observation> evidence) {
    roots.forEach(this::number);
    for (Observation seen : evidence) {
      Boolean other = observed.put(number(seen.atom()), seen.value());
      if (other != null && other != seen.value()) {
        throw new NoStateException(false);
      }
    }
    Set<Rule> rules = new HashSet<>();
    List<Cause> whole = new ArrayList<>();
    for (int next = 0; next < atoms.size(); next++) {
      atoms.get(next).definitions().stream().filter(rules::add).forEach(r -> whole.add(cause(r)));
    }
    size = atoms.size();
    whole.forEach(this::addCut);
    strata = findFamilies().stratified();
    for (Cause cause : causes) {
      for (int literal : cause.literals) {
        int part = strata.familyOf(literal >> 1);
        if ((literal & 1) == 1
            && Arrays.stream(cause.heads).anyMatch(h -> strata.familyOf(h) == part)) {
          throw new NoStateException(false);
        }
      }
    }
    findHidden();
    families = findFamilies();
  }

  int size() {
    return size;
  }

  private int number(Atom atom) {
    return numbers.computeIfAbsent(
        atom,
        absent -> {
          atoms.add(atom);
          return atoms.size() - 1;
        });
  }

  private Cause cause(Rule rule) {
    Unknown unknown = rule.unknown();
    if (unknown != null && unknown.fault() != null) {
      throw new NoStateException(false);
    }
    return new Cause(
        Arrays.stream(rule.heads()).mapToInt(this::number).toArray(),
        IntStream.concat(
                Arrays.stream(rule.positive()).mapToInt(atom -> 2 * number(atom)),
                Arrays.stream(rule.negative()).mapToInt(atom -> 2 * number(atom) + 1))
            .distinct()
            .toArray(),
        unknown == null
            ? CERTAIN
            : IntStream.rangeClosed(0, rule.heads().length)
                .mapToDouble(unknown.label()::mean)
                .toArray());
  }

  private void addCut(Cause cause) {
    int[] literals = cause.literals;
    int from = 0;
    for (; literals.length - from > LONGEST_BODY; from++) {
      causes.add(
          new Cause(new int[] {size}, new int[] {literals[from], literals[from + 1]}, CERTAIN));
      literals[from + 1] = 2 * size++;
    }
    causes.add(
        new Cause(cause.heads, Arrays.copyOfRange(literals, from, literals.length), cause.chances));
  }

  /** What is {@link #hidden} by now counts as a head of the rules that read it. */
  private Families findFamilies() {
    Rows heads = new Rows(causes.size(), causes.size());
    Rows bodies = new Rows(causes.size(), causes.size());
    for (Cause cause : causes) {
      Arrays.stream(cause.heads).forEach(heads::add);
      for (int literal : cause.literals) {
        bodies.add(literal);
        if (hidden.get(literal >> 1)) {
          heads.add(literal >> 1);
        }
      }
      heads.endRow();
      bodies.endRow();
    }
    return Families.of(size, heads, bodies);
  }

  private void findHidden() {
    Rows bodies = new Rows(causes.size(), causes.size());
    Ints pending = new Ints();
    for (Cause cause : causes) {
      Arrays.stream(cause.literals).forEach(bodies::add);
      bodies.endRow();
      if (cause.chances != CERTAIN) {
        hide(cause, pending);
      }
    }
    Rows uses = bodies.inverted(size, 1);
    while (!pending.isEmpty()) {
      Arrays.stream(uses.row(pending.pop())).forEach(user -> hide(causes.get(user), pending));
    }
  }

  private void hide(Cause cause, Ints pending) {
    for (int head : cause.heads) {
      boolean auxiliary = head >= atoms.size() || atoms.get(head).isAuxiliary();
      if (auxiliary && !observed.containsKey(head) && !hidden.get(head)) {
        hidden.set(head);
        pending.add(head);
      }
    }
  }
}
