package io.credence.aproblog.internal.engine.tree;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which of a few atoms are true, or a step on the way to that. Equality is identity. */
final class Variable {
  static final Comparator<Variable> OLDEST_FIRST = Comparator.comparingLong(each -> each.number);

  private static final int LINEAGE = 5;

  /** Variables that were made later have higher numbers. */
  final long number;

  /** The states that it can take, ascending, each with a bit for each true atom. */
  final long[] states;

  /** The factor that gives it its state, while that is in a tree. */
  @Nullable Factor factor;

  /**
   * Whether it is a shared cause or part of a small loop. Few different tables have many of these,
   * so those may be larger than the tables at every step of a chain.
   */
  boolean wide;

  /** Its oldest parent that is no shared cause, if it has one. */
  @Nullable Variable above;

  Variable(long number, long[] states) {
    this.number = number;
    this.states = states;
  }

  int size() {
    return states.length;
  }

  /** The numbers of a few of its ancestors, from the top, and last its own. */
  long[] lineage() {
    long[] numbers = new long[LINEAGE];
    int at = LINEAGE;
    for (Variable next = this; next != null && at > 0; next = next.above) {
      numbers[--at] = next.number;
    }
    return Arrays.copyOfRange(numbers, at, LINEAGE);
  }

  Clique home() {
    return Objects.requireNonNull(factor).home();
  }

  /** How many joint states these have, or any number above {@link Clique#MOST_WIDE_STATES}. */
  static int jointSize(Iterable<Variable> variables) {
    int size = 1;
    for (Variable variable : variables) {
      size *= variable.size();
      if (size > Clique.MOST_WIDE_STATES) {
        break;
      }
    }
    return size;
  }

  /** Whether those that are not wide have at most so many joint states, and all at most so many. */
  static boolean fit(Collection<Variable> variables, int most, int mostWithWide) {
    int all = jointSize(variables);
    return all <= mostWithWide
        && (all <= most
            || jointSize(variables.stream().filter(each -> !each.wide).toList()) <= most);
  }
}
