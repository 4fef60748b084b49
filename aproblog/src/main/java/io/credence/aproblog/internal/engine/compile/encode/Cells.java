package io.credence.aproblog.internal.engine.compile.encode;

import io.credence.aproblog.internal.collect.Ints;

/**
 * What some rules say of one variable, the head, given others, the parents. Cases that are not
 * listed are impossible. With a head and parents, it is a factor of a {@link Network}.
 *
 * @param needs for a head on a cycle, the parents on that cycle, which support it when it fires
 * @param rows for each cell, the parents' values in mixed radix, the first parent lowest
 * @param values for each cell, the head's value, or {@link #FIRED}
 * @param nodes for each cell, its weight
 * @param constrains whether evidence has removed cells, so that a row may sum to less than one
 */
@SuppressWarnings("ArrayRecordComponent")
public record Cells(int[] needs, int[] rows, int[] values, int[] nodes, boolean constrains) {
  /** For a head that is guessed: it is true, and these rules are a reason why. */
  public static final int FIRED = -1;

  /** Cells that are being written. */
  static final class Builder {
    private final Ints rows;
    private final Ints values;
    private final Ints nodes;

    Builder(int expected) {
      rows = new Ints(expected);
      values = new Ints(expected);
      nodes = new Ints(expected);
    }

    /** Adds one of the table's cells, with this value for the head. */
    void add(Tabulation table, int cell, int value) {
      rows.add(table.rows.get(cell));
      values.add(value);
      nodes.add(table.nodes.get(cell));
    }

    Cells build(int[] needs, boolean constrains) {
      return new Cells(needs, rows.drain(), values.drain(), nodes.drain(), constrains);
    }
  }
}
