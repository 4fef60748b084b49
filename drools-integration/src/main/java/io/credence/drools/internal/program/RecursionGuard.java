package io.credence.drools.internal.program;

import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A lineage: the facts that were first derived, step by step, from one uncertain fact. Counting
 * them stops a rule such as "Step( n ) gives Step( n + 1 )" before it fills the heap.
 *
 * <p>"N( i ) and N( j ) give N( i + j )" has the square of its facts as matches, and Drools makes
 * them all before it reports one. So such matches are counted too, and the rules are shown the
 * facts of a recursion a few at a time. A closure makes no new value, must end, and is not counted.
 */
public final class RecursionGuard {
  /** Facts this near to the first are not counted: wide is not the same as endless. */
  private static final int FREE_DEPTH = 4;

  private static final long STEPS_PER_FACT = 100;
  private static final long LEAST_LIMIT = 10_000;

  /** With fewer matches than this for each fact, the limit on facts is enough. */
  private static final int MATCHES_PER_FACT = 16;

  /**
   * Each step shows so many more facts, and a quarter of those shown, so n² grows by about half.
   */
  private static final int LEAST_PER_STEP = 16;

  /** The lineage that has taken this one over, since a match joined their facts. */
  private @Nullable RecursionGuard mergedInto;

  private int counted;
  private int multiplyingMatches;
  private int shown;
  private int step;
  private int leftInStep;
  private @Nullable Unknown fault;

  /**
   * A fact's place: among those that share its first ancestor, so many steps below that one.
   *
   * @param above its parent's place; null for the first ancestor, and once the line is recursive
   * @param recursive whether some type occurs twice in the line that leads here
   */
  record Position(
      RecursionGuard lineage,
      int depth,
      Class<?> type,
      @Nullable Position above,
      boolean recursive,
      boolean counted,
      boolean cutOff) {}

  /** The most facts, or multiplying matches, that a lineage may have under this budget. */
  public static long limit(long budget) {
    return Math.max(LEAST_LIMIT, budget / STEPS_PER_FACT);
  }

  /** Places a new node below the deepest atom of the body that first derives it. */
  static void descend(FactEntry node, Atom[] body, Origin origin, long limit) {
    FactEntry parent = null;
    for (Atom atom : body) {
      if (!atom.isAuxiliary()
          && (parent == null || depthOf(FactEntry.of(atom)) > depthOf(parent))) {
        parent = FactEntry.of(atom);
      }
    }
    if (parent == null) {
      return;
    }
    Position above = positionOf(parent);
    RecursionGuard lineage = above.lineage.current();
    int depth = above.depth + 1;
    boolean recursive = above.recursive || isInLine(node.twin.getClass(), above);
    boolean counted = depth > FREE_DEPTH || (recursive && multiplies(node, body));
    boolean cutOff = counted && ++lineage.counted > limit;
    node.position =
        new Position(
            lineage,
            depth,
            node.twin.getClass(),
            recursive ? null : above,
            recursive,
            counted,
            cutOff);
    if (cutOff) {
      lineage.stop(node, origin, limit, "facts");
    }
  }

  private static Position positionOf(FactEntry node) {
    if (node.position == null) {
      node.position =
          new Position(new RecursionGuard(), 0, node.twin.getClass(), null, false, false, false);
    }
    return node.position;
  }

  private static boolean isInLine(Class<?> type, @Nullable Position last) {
    return last != null && (last.type == type || isInLine(type, last.above));
  }

  /** Whether the body joins several uncertain facts, and the head has a value that none has. */
  private static boolean multiplies(FactEntry head, Atom[] body) {
    if (body.length < 2) {
      return false;
    }
    List<@Nullable Object> known = new ArrayList<>();
    int facts = 0;
    for (Atom atom : body) {
      if (!atom.isAuxiliary()) {
        facts++;
        known.addAll(valuesOf(FactEntry.of(atom)));
      }
    }
    return facts > 1 && !known.containsAll(valuesOf(head));
  }

  private static List<@Nullable Object> valuesOf(FactEntry node) {
    return Arrays.asList(FactShape.of(node.twin).values(node.twin));
  }

  /** Notes that the rule has come, or gone if the step is -1. */
  static void count(Rule rule, int step) {
    if (rule.positive().length < 2) {
      return;
    }
    FactEntry head = FactEntry.of(rule.heads()[0]);
    Position position = head.position;
    if (position != null && position.recursive && multiplies(head, rule.positive())) {
      RecursionGuard lineage = position.lineage.current();
      lineage.multiplyingMatches += step;
      for (Atom atom : rule.positive()) {
        if (step > 0 && !atom.isAuxiliary() && isOfRecursion(FactEntry.of(atom), head)) {
          lineage.takeOver(positionOf(FactEntry.of(atom)).lineage.current());
        }
      }
    }
  }

  /** A cause that many separate recursions read does not make them one. */
  private static boolean isOfRecursion(FactEntry condition, FactEntry head) {
    return condition.twin.getClass() == head.twin.getClass()
        || (condition.position != null && condition.position.recursive);
  }

  private void takeOver(RecursionGuard other) {
    if (other != this) {
      other.mergedInto = this;
      counted += other.counted;
      multiplyingMatches += other.multiplyingMatches;
      shown += other.shown;
      fault = fault == null ? other.fault : fault;
    }
  }

  private RecursionGuard current() {
    RecursionGuard last = this;
    while (last.mergedInto != null) {
      last = last.mergedInto;
    }
    mergedInto = last == this ? null : last;
    return last;
  }

  /** Whether the rules must wait for {@link #admit} before they see the fact. */
  public static boolean isPaced(FactEntry node) {
    return node.position != null && node.position.recursive;
  }

  /** Whether the rules may see the fact in the step with this number, which then counts it. */
  public static boolean admit(FactEntry node, int step) {
    if (!isPaced(node)) {
      return true;
    }
    RecursionGuard lineage = positionOf(node).lineage.current();
    if (lineage.step != step) {
      lineage.step = step;
      lineage.leftInStep = LEAST_PER_STEP + lineage.shown / 4;
    }
    if (lineage.leftInStep == 0) {
      return false;
    }
    lineage.leftInStep--;
    lineage.shown++;
    return true;
  }

  /** Whether the fact's lineage has too many matches to be shown another fact. */
  static boolean isExhausted(FactEntry node, long limit) {
    if (!isPaced(node)) {
      return false;
    }
    RecursionGuard lineage = positionOf(node).lineage.current();
    return lineage.multiplyingMatches > Math.max(limit, (long) MATCHES_PER_FACT * lineage.shown);
  }

  /** Keeps the fact from the rules for good, and gives the fault that its own must carry. */
  static Unknown cutOff(FactEntry node, Origin origin, long limit) {
    Position old = positionOf(node);
    node.position = new Position(old.lineage, old.depth, old.type, null, true, old.counted, true);
    return old.lineage.current().stop(node, origin, limit, "matches");
  }

  private Unknown stop(FactEntry node, Origin origin, long limit, String counting) {
    if (fault == null) {
      String reason =
          String.format(
              Locale.ROOT,
              "the rules derive one fact from another without end: rule %s was stopped at %s, after %,d %s. Add a condition that ends the"
                  + " recursion, or raise the budget.",
              FactText.quote(origin.name()),
              node,
              limit,
              counting);
      fault = Unknown.faulty(origin.name(), origin, Problem.Kind.OVER_BUDGET, reason);
    }
    return Objects.requireNonNull(fault);
  }

  /** The faulty unknown that a rule must carry if one of these heads was cut off. */
  static @Nullable Unknown faultOf(Atom[] heads) {
    for (Atom head : heads) {
      Position position = FactEntry.of(head).position;
      if (position != null && position.cutOff) {
        return position.lineage.current().fault;
      }
    }
    return null;
  }

  static void leave(FactEntry node) {
    Position position = node.position;
    if (position != null && (position.counted || position.recursive)) {
      RecursionGuard lineage = position.lineage.current();
      lineage.counted -= position.counted ? 1 : 0;
      lineage.shown -= position.recursive && lineage.shown > 0 ? 1 : 0;
      node.position = null;
    }
  }

  private static int depthOf(FactEntry node) {
    return node.position == null ? 0 : node.position.depth;
  }
}
