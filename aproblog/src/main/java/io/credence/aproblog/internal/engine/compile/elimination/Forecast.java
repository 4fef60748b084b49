package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.factor.EliminationOrder;

/**
 * Stops an elimination that is bound to overrun. An order says how many cells each table has, but
 * not how many of them are possible. Those seen so far give that as a power of the cells, and the
 * lowest such power is taken to hold for the tables to come.
 */
final class Forecast {
  /** Smaller tables say too little. */
  private static final int FEWEST_ROWS = 1 << 12;

  /** The forecast must exceed the allowance by this factor, since it is rough. */
  private static final double MARGIN = 16;

  private final EliminationOrder ordering;
  private final long allowance;
  private double power = 1;
  private int nextRows = FEWEST_ROWS;

  Forecast(EliminationOrder ordering, long allowance) {
    this.ordering = ordering;
    this.allowance = allowance;
  }

  /** Takes in the size of a step's result. */
  void note(int step, int rows) {
    if (rows < FEWEST_ROWS && ordering.cells(step) < FEWEST_ROWS) {
      return;
    }
    power = Math.min(power, StrictMath.log(rows) / StrictMath.log(ordering.cells(step)));
    if (rows >= nextRows) {
      nextRows = 2 * rows;
      double toCome = 0;
      for (int later = step + 1; later < ordering.order.size(); later++) {
        toCome += StrictMath.pow(ordering.cells(later), power);
      }
      if (toCome > MARGIN * allowance) {
        throw new StepBudget.Overrun();
      }
    }
  }
}
