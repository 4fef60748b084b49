package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.encode.Network;
import io.credence.aproblog.internal.engine.compile.encode.Network.Kind;
import io.credence.aproblog.internal.engine.factor.EliminationOrder;

/**
 * Gives each variable a step, at which it is eliminated, and a fixed field in the 64-bit key of a
 * row. Variables that never share a table reuse bits, so joining is an "or" and projecting an
 * "and". A disjunction has a second bit, above its value, that says whether a factor has fired.
 */
final class KeyLayout {
  /** Smaller products are summed a variable at a time, so that alike sums are shared. */
  private static final int LARGE = 256;

  private final LongIndex numbering;
  private final int[] stepOf;
  private final Network network;
  private final int[] variables;
  private final long[] fields;

  /** For each step, whether it gets the product of a large step, and no other product. */
  private final boolean[] heirs;

  private final int[] nextSteps;

  /** {@code numbering} maps the network's variables to the vertices of the ordering. */
  KeyLayout(Network network, LongIndex numbering, EliminationOrder ordering) {
    if (ordering.cost == Double.POSITIVE_INFINITY) {
      throw new StepBudget.Overrun();
    }
    this.network = network;
    this.numbering = numbering;
    int count = numbering.size();
    stepOf = new int[count];
    variables = new int[count];
    fields = new long[count];
    nextSteps = Ints.filled(count, count);
    heirs = new boolean[count + 1];
    boolean[] reached = new boolean[count + 1];
    for (int step = count - 1; step >= 0; step--) {
      stepOf[ordering.order.get(step)] = step;
      variables[step] = (int) numbering.key(ordering.order.get(step));
      long taken = 0;
      for (int k = ordering.bags.start(step); k < ordering.bags.end(step); k++) {
        taken |= fields[stepOf[ordering.bags.at(k)]];
        nextSteps[step] = Math.min(nextSteps[step], stepOf[ordering.bags.at(k)]);
      }
      heirs[nextSteps[step]] = !reached[nextSteps[step]] && ordering.cells(step) >= LARGE;
      reached[nextSteps[step]] = true;
      int values = kind(step) == Kind.DISJUNCTION ? 4 : size(step);
      long field = -1L >>> Long.numberOfLeadingZeros(values - 1L);
      while ((field & taken) != 0) {
        if (field < 0) {
          throw new StepBudget.Overrun();
        }
        field <<= 1;
      }
      fields[step] = field;
    }
  }

  int steps() {
    return fields.length;
  }

  /** The step of one of the network's variables. */
  int stepOf(int variable) {
    return stepOf[numbering.find(variable)];
  }

  /** The step that gets this one's product; {@link #steps()} if that has no variable. */
  int next(int step) {
    return nextSteps[step];
  }

  /** Whether the step gets just one product, and that a large one. */
  boolean isHeir(int step) {
    return heirs[step];
  }

  Kind kind(int step) {
    return network.kind(variables[step]);
  }

  /** How many values the step's variable has. */
  int size(int step) {
    return network.size(variables[step]);
  }

  /** How many factors have the step's variable as their head. */
  int factorsOf(int step) {
    return network.factorsOf(variables[step]);
  }

  /** All the variable's bits. */
  long field(int step) {
    return fields[step];
  }

  /** The lowest of them: multiplied by a value, it puts that in place. */
  long unit(int step) {
    return Long.lowestOneBit(fields[step]);
  }

  /** The bits on which two rows must agree. */
  long valueBits(int step) {
    return kind(step) == Kind.DISJUNCTION ? unit(step) : fields[step];
  }
}
