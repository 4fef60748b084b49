package io.credence.drools.internal.runtime;

import io.credence.aproblog.Problem;
import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.Origin;
import io.credence.aproblog.internal.ground.Unknown;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The facts that were first derived, step by step, from one uncertain fact. Counting them stops a
 * rule such as "Step( n ) gives Step( n + 1 )" before it fills the heap, and stops nothing else.
 */
final class Lineage {
  /** Facts this near to the first are not counted: wide is not the same as endless. */
  private static final int FREE_DEPTH = 4;

  private static final long STEPS_PER_FACT = 100;
  private static final long LEAST_LIMIT = 10_000;
  private static final String ENDLESS = "the rules derive one fact from another without end";

  private int counted;
  private @Nullable Unknown fault;

  /** The most facts that a lineage may have under this budget. */
  static long limit(long budget) {
    return Math.max(LEAST_LIMIT, budget / STEPS_PER_FACT);
  }

  /** Places a new node below the deepest atom of the body that first derives it. */
  static void descend(Node node, Atom[] body, Origin origin, long limit) {
    Node parent = null;
    for (Atom atom : body) {
      if (!atom.isAuxiliary() && (parent == null || Node.of(atom).depth > parent.depth)) {
        parent = Node.of(atom);
      }
    }
    if (parent == null) {
      return;
    }
    Lineage lineage = parent.lineage == null ? new Lineage() : parent.lineage;
    parent.lineage = lineage;
    node.lineage = lineage;
    node.depth = parent.depth + 1;
    node.cutOff = node.depth > FREE_DEPTH && ++lineage.counted > limit;
    if (node.cutOff && lineage.fault == null) {
      String reason =
          String.format(
              Locale.ROOT,
              "%s: rule %s was stopped at %s, after %,d facts. Add a condition that ends the"
                  + " recursion, or raise the budget.",
              ENDLESS,
              FactText.quote(origin.name()),
              node,
              limit);
      lineage.fault = Unknown.faulty(origin.name(), origin, reason);
    }
  }

  /** The faulty unknown that a rule must carry if one of these heads was cut off. */
  static @Nullable Unknown faultOf(Atom[] heads) {
    for (Atom head : heads) {
      Node node = Node.of(head);
      if (node.cutOff && node.lineage != null) {
        return node.lineage.fault;
      }
    }
    return null;
  }

  static void leave(Node node) {
    if (node.lineage != null && node.depth > FREE_DEPTH) {
      node.lineage.counted--;
      node.lineage = null;
    }
  }

  /** The engine takes any faulty unknown for a bad label; this gives ours its own kind. */
  static Problem classified(Problem problem) {
    return problem.reason().startsWith(ENDLESS)
        ? new Problem(
            Problem.Kind.OVER_BUDGET,
            problem.place(),
            problem.reason(),
            problem.rules(),
            problem.atoms())
        : problem;
  }
}
