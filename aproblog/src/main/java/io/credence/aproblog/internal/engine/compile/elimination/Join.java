package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.elimination.Pairing.Masks;
import java.util.Arrays;

/**
 * Multiplies two tables, and sums out their first variables. The pairing of their rows serves for
 * the pass up and, transposed, for the pass down.
 */
final class Join {
  /** A table is scaled when it holds this many pieces of evidence; a large one, less often. */
  private static final int LOAD_TO_SCALE = 16;

  private static final int LARGE_TABLE = 256;

  private final KeyLayout layout;
  private final Supports supports;
  private final StepBudget work;
  private final NodeWeights weights;
  private final DownwardPass descent;

  Join(
      KeyLayout layout,
      Supports supports,
      StepBudget work,
      NodeWeights weights,
      DownwardPass descent) {
    this.layout = layout;
    this.supports = supports;
    this.work = work;
    this.weights = weights;
    this.descent = descent;
  }

  /** The product, with the variables up to this step summed out: none if it is -1. */
  SparseFactor of(SparseFactor first, SparseFactor second, int summed) {
    SparseFactor left = first.size() >= second.size() ? first : second;
    SparseFactor right = first.size() >= second.size() ? second : first;
    int[] steps = new int[left.steps.length + right.steps.length];
    int[] absorbed = new int[steps.length];
    long disjunctions = 0;
    long cyclic = 0;
    long leaving = 0;
    int size = 0;
    int i = 0;
    int j = 0;
    while (i < left.steps.length || j < right.steps.length) {
      int inLeft = i < left.steps.length ? left.steps[i] : Integer.MAX_VALUE;
      int inRight = j < right.steps.length ? right.steps[j] : Integer.MAX_VALUE;
      int step = Math.min(inLeft, inRight);
      int count =
          (inLeft == step ? left.absorbed[i++] : 0) + (inRight == step ? right.absorbed[j++] : 0);
      if (count == layout.factorsOf(step)) {
        // An earlier join that saw all of a disjunction's factors has cleared its flag.
        switch (layout.kind(step)) {
          case DISJUNCTION ->
              disjunctions |=
                  left.hasChecked(step, count) || right.hasChecked(step, count)
                      ? 0
                      : layout.unit(step);
          case CYCLIC -> cyclic |= layout.unit(step);
          case TABULATED -> {}
        }
      }
      if (step > summed) {
        steps[size] = step;
        absorbed[size++] = count;
      } else {
        leaving |= layout.field(step);
      }
    }
    Masks masks = new Masks(left.valueBits & right.valueBits, leaving, disjunctions, cyclic);
    return product(
        left,
        right,
        new Pairing(left, right, masks, supports, work, descent.bytes()),
        Arrays.copyOf(steps, size),
        absorbed);
  }

  /** Gives the rows their weights, and leaves with the descent what that will need. */
  private SparseFactor product(
      SparseFactor left, SparseFactor right, Pairing pairing, int[] steps, int[] absorbed) {
    int asked = descent.note(left, right, pairing);
    int rows = pairing.resultSize;
    int load = left.load + right.load;
    boolean constrains = left.constrains || right.constrains;
    // With no evidence, and all that it defines summed out, a product is one whatever its inputs.
    boolean isOne = !constrains;
    for (int i = 0; i < steps.length; i++) {
      isOne &= absorbed[i] == 0;
    }
    int[] found = isOne ? NodeWeights.ones(rows) : weights.up(pairing, left.weights, right.weights);
    if (needsScaling(load, rows)) {
      found = weights.scaled(found);
      load = 1;
    }
    SparseFactor result =
        new SparseFactor(steps, absorbed, layout, pairing.resultKeys, rows, found);
    result.supports = pairing.resultSupports;
    result.joined = true;
    result.constrains = constrains;
    result.load = load;
    result.asked = asked;
    return result;
  }

  /** Whether weights that hold so many pieces of evidence should be scaled. */
  static boolean needsScaling(int load, int rows) {
    return load >= (rows <= LARGE_TABLE ? LOAD_TO_SCALE : 4 * LOAD_TO_SCALE);
  }
}
