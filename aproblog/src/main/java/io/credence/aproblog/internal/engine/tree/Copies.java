package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gives variables of the trees a copy below the result of a {@link Summation}: a factor with the
 * variable's chance given that result. So a rule can read both, though the variable is among what
 * is counted. Copies are independent given the result, as their originals are not, so nothing may
 * read two of them.
 *
 * <p>This is the pass down that answers the {@link PartialSum}s' pass up. Each sum is told the
 * counts outside its subtree, given the variables that it shares with its parent.
 */
final class Copies {
  /** A variable of the trees, and the factor that defines its copy. */
  record Copy(Variable original, Factor factor) {}

  private final Summation summation;
  private final Set<Summation.Term> terms = new LinkedHashSet<>();

  /** The terms whose copies need a new table. */
  private Set<Summation.Term> due = new LinkedHashSet<>();

  /** Whether all do. */
  boolean moved;

  private Map<PartialSum, PartialSum.Counts> outside = new HashMap<>();

  Copies(Summation summation) {
    this.summation = summation;
  }

  /** Notes a term that has come to hang on a clique. */
  void add(Summation.Term term) {
    terms.add(term);
    due.add(term);
  }

  void remove(Summation.Term term) {
    terms.remove(term);
    due.remove(term);
  }

  void forget(PartialSum sum) {
    outside.remove(sum);
  }

  /** Names the copies' tables, once the sums are up to date. */
  void refresh() {
    if (moved && !outside.isEmpty()) {
      outside = new HashMap<>();
    }
    for (Summation.Term term : moved ? terms : due) {
      Factor factor = Objects.requireNonNull(term.copy).factor;
      ContentHash name = recipeOf(term).name();
      if (!name.equals(factor.table.name())) {
        factor.table = new Message(name, () -> recipeOf(term));
        factor.home().tree.touch(factor.home());
      }
    }
    moved = false;
    due = due.isEmpty() ? due : new LinkedHashSet<>();
  }

  private Recipe recipeOf(Summation.Term term) {
    PartialSum home = Objects.requireNonNull(term.home);
    Variable original = Objects.requireNonNull(term.copy).original;
    Operands operands = ((Clique) home.node).operands(null);
    home.countsWith(outsideOf(home), null).addTo(operands, summation.reading);
    return summation.counters.givenReached(operands.joint(summation.reading, List.of(original)));
  }

  private PartialSum.Counts outsideOf(PartialSum start) {
    Deque<PartialSum> path = new ArrayDeque<>();
    for (PartialSum sum = start; sum != null && !outside.containsKey(sum); sum = sum.parent) {
      path.push(sum);
    }
    for (PartialSum sum : path) {
      PartialSum.Counts counts = around(sum);
      Message message = new Message(counts.table().name(), () -> around(sum).table());
      if (sum.node instanceof Junction && Message.isToBePinned(sum.node)) {
        message.pin();
      }
      outside.put(sum, new PartialSum.Counts(counts.scope(), message));
    }
    return Objects.requireNonNull(outside.get(start));
  }

  private PartialSum.Counts around(PartialSum sum) {
    PartialSum parent = sum.parent;
    if (parent == null) {
      return new PartialSum.Counts(
          List.of(), Objects.requireNonNull(summation.total.without(sum.sent)));
    }
    PartialSum.Counts counts = parent.countsWith(outsideOf(parent), sum);
    if (!(sum.node instanceof Junction junction)) {
      return counts;
    }
    Operands operands = ((Clique) parent.node).operands(junction);
    counts.addTo(operands, summation.reading);
    return new PartialSum.Counts(
        junction.scope, operands.conditional(summation.reading, junction.scope));
  }
}
