package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.compile.Network.Kind;
import io.credence.aproblog.internal.compile.Network.Variable;
import io.credence.aproblog.internal.flat.LongIndex;

/**
 * Gives each variable a step, at which it is eliminated, and a fixed field in the 64-bit key of a
 * row. Variables that never share a table reuse bits, so joining is an "or" and projecting an
 * "and". A disjunction has a second bit, above its value, that says whether a factor has fired.
 */
final class Layout {
  private final LongIndex numbering;
  private final int[] stepOf;
  private final Variable[] variables;
  private final long[] fields;

  /** {@code numbering} maps the network's variables to the vertices of the ordering. */
  Layout(Network network, LongIndex numbering, Ordering ordering) {
    if (ordering.cost == Double.POSITIVE_INFINITY) {
      throw new Work.Overrun();
    }
    this.numbering = numbering;
    int count = numbering.size();
    stepOf = new int[count];
    variables = new Variable[count];
    fields = new long[count];
    for (int step = count - 1; step >= 0; step--) {
      stepOf[ordering.order.get(step)] = step;
      variables[step] = network.variable((int) numbering.key(ordering.order.get(step)));
      long taken = 0;
      for (int k = ordering.bags.start(step); k < ordering.bags.end(step); k++) {
        taken |= fields[stepOf[ordering.bags.at(k)]];
      }
      int values = variables[step].kind() == Kind.DISJUNCTION ? 4 : variables[step].size();
      long field = -1L >>> Long.numberOfLeadingZeros(values - 1L);
      while ((field & taken) != 0) {
        if (field < 0) {
          throw new Work.Overrun();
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

  Variable variable(int step) {
    return variables[step];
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
    return variables[step].kind() == Kind.DISJUNCTION ? unit(step) : fields[step];
  }
}
