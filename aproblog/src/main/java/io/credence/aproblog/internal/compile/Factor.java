package io.credence.aproblog.internal.compile;

/**
 * What some rules say of one variable, as a list of cells. Cases that are not listed are
 * impossible.
 *
 * @param parents the variables that the bodies read
 * @param head the variable defined, or -1 if it can have only one value
 * @param needs for a head on a cycle, the parents on that cycle, which support it when it fires
 * @param rows for each cell, the parents' values in mixed radix, the first parent lowest
 * @param values for each cell, the head's value, or {@link #FIRED}
 * @param nodes for each cell, its weight
 * @param constrains whether evidence has removed cells, so that a row may sum to less than one
 */
@SuppressWarnings("ArrayRecordComponent")
record Factor(
    int[] parents,
    int head,
    int[] needs,
    int[] rows,
    int[] values,
    int[] nodes,
    boolean constrains) {

  /** For a head that is guessed: it is true, and these rules are a reason why. */
  static final int FIRED = -1;

  /** The same cells, for other variables of the same sizes. */
  Factor over(int[] otherParents, int otherHead) {
    return new Factor(otherParents, otherHead, needs, rows, values, nodes, constrains);
  }
}
