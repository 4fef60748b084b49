package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.engine.compile.encode.Cells;
import io.credence.aproblog.internal.engine.compile.encode.Network;
import io.credence.aproblog.internal.engine.compile.encode.Network.Kind;
import java.util.Arrays;

/** A product of factors, with some variables summed out. Only possible rows are held. */
final class SparseFactor {
  static final int[] NOTHING = {};

  /**
   * The steps of the variables, ascending, and how many of each one's factors are in the product.
   * The second array may be the longer.
   */
  final int[] steps;

  final int[] absorbed;

  /** The bits of the variables' values. */
  final long valueBits;

  /**
   * For each row: its values and flags, its number in {@link Supports} if any has one, its weight.
   */
  final long[] keys;

  int[] supports = NOTHING;
  final int[] weights;
  private final int size;

  /** Whether the product holds evidence, and how many such factors since it was last scaled. */
  boolean constrains;

  int load;

  /** Whether it came out of a join, rather than straight from a factor. */
  boolean joined;

  /**
   * If a query's marginal is read at or below this table, its number in the {@link DownwardPass}.
   */
  int asked = DownwardPass.NOT_ASKED;

  SparseFactor(
      int[] steps, int[] absorbed, KeyLayout layout, long[] keys, int size, int[] weights) {
    this.keys = keys;
    this.size = size;
    this.weights = weights;
    this.steps = steps;
    this.absorbed = absorbed;
    long bits = 0;
    for (int step : steps) {
      bits |= layout.valueBits(step);
    }
    valueBits = bits;
  }

  int size() {
    return size;
  }

  /** The bits that some row has set. */
  long usedBits() {
    long bits = 0;
    for (int row = 0; row < size(); row++) {
      bits |= keys[row];
    }
    return bits;
  }

  /** Whether no row waits for support. */
  boolean isPlain() {
    return supports.length == 0;
  }

  int support(int row) {
    return isPlain() ? 0 : supports[row];
  }

  /** Whether a join has found this many of the variable's factors all in this table. */
  boolean hasChecked(int step, int factors) {
    int at = Arrays.binarySearch(steps, step);
    return joined && at >= 0 && absorbed[at] == factors;
  }

  /** The table that is one for every value of the given variable, or of none if the step is -1. */
  static SparseFactor ones(int step, KeyLayout layout) {
    long[] keys = new long[step < 0 ? 1 : layout.size(step)];
    for (int value = 1; value < keys.length; value++) {
      keys[value] = value * layout.unit(step);
    }
    return new SparseFactor(
        step < 0 ? NOTHING : new int[] {step},
        step < 0 ? NOTHING : new int[1],
        layout,
        keys,
        keys.length,
        NodeWeights.ones(keys.length));
  }

  static SparseFactor of(Network network, int factor, KeyLayout layout, Supports supports) {
    Cells cells = network.cells(factor);
    int head = network.head(factor) < 0 ? -1 : layout.stepOf(network.head(factor));
    int[] parents = new int[network.parents(factor)];
    int[] steps = new int[parents.length + (head < 0 ? 0 : 1)];
    Arrays.fill(steps, head);
    for (int i = 0; i < parents.length; i++) {
      parents[i] = layout.stepOf(network.parent(factor, i));
      steps[i] = parents[i];
    }
    Arrays.sort(steps);
    int rows = cells.nodes().length;
    SparseFactor table =
        new SparseFactor(steps, new int[steps.length], layout, new long[rows], rows, cells.nodes());
    table.constrains = cells.constrains();
    table.load = cells.constrains() ? 1 : 0;
    for (int cell = 0; cell < table.size(); cell++) {
      int row = cells.rows()[cell];
      for (int parent : parents) {
        int size = layout.size(parent);
        table.keys[cell] |= row % size * layout.unit(parent);
        row /= size;
      }
    }
    if (head >= 0) {
      table.absorbed[Arrays.binarySearch(steps, head)] = 1;
      table.writeHead(cells, head, layout, supports);
    }
    return table;
  }

  private void writeHead(Cells cells, int head, KeyLayout layout, Supports sets) {
    int fired = 0;
    if (layout.kind(head) == Kind.CYCLIC) {
      long needs = 0;
      for (int variable : cells.needs()) {
        needs |= layout.field(layout.stepOf(variable));
      }
      fired = sets.of(layout.field(head), needs);
      supports = new int[size()];
    }
    for (int cell = 0; cell < size(); cell++) {
      int value = cells.values()[cell];
      keys[cell] |= value == Cells.FIRED ? layout.field(head) : value * layout.unit(head);
      if (value == Cells.FIRED && fired != 0) {
        supports[cell] = fired;
      }
    }
  }
}
