package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A ground rule in terms of variables.
 *
 * @param own the atoms of its own family that must be true, a bit each
 * @param heads the atom that each outcome makes true, or 0
 */
@SuppressWarnings("ArrayRecordComponent")
record Cause(
    List<Condition> body,
    long own,
    long[] heads,
    @Nullable Unknown unknown,
    @Nullable Origin origin) {
  private static final long[] THE_ATOM = {1};

  /** That a variable's state has this bit, or has not. */
  record Condition(Variable variable, long bit, boolean holds) {
    static Condition isTrue(Variable variable) {
      return new Condition(variable, 1, true);
    }
  }

  /** A certain rule for a single atom. */
  static Cause certain(List<Condition> body, @Nullable Origin origin) {
    return new Cause(body, 0, THE_ATOM, null, origin);
  }

  /** This rule with more conditions. */
  Cause and(List<Condition> more) {
    List<Condition> all = new ArrayList<>(body);
    all.addAll(more);
    return withBody(all);
  }

  Cause withBody(List<Condition> other) {
    return new Cause(other, own, heads, unknown, origin);
  }

  /**
   * Its place among the rules of its head: after those with older parents, and beside those whose
   * parents have the same ancestors, so that a chain of the rules follows the tree.
   */
  long[] place() {
    Variable newest = null;
    for (Condition condition : body) {
      newest =
          newest == null || condition.variable.number > newest.number ? condition.variable : newest;
    }
    return own != 0 ? new long[] {Long.MAX_VALUE} : newest == null ? new long[0] : newest.lineage();
  }
}
