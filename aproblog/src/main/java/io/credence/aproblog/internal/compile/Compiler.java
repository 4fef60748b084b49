package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.flat.Ints;
import io.credence.aproblog.internal.split.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a shape. All queries share one elimination if that is cheap. But queries can entangle
 * what is easy for each alone, as many effects do their common causes; then they go in groups.
 */
public final class Compiler {
  private static final double DEAR = 1e6;
  private static final int CHEAP_STEPS_PER_FACTOR = 256;

  private final CircuitBuilder circuit;
  private final Network network;
  private final int[] queries;
  private final int[] outputs;
  private final int encoded;

  private Compiler(Shape shape, Work work, boolean smooth) {
    circuit = new CircuitBuilder(shape);
    network = Encoder.encode(shape, circuit, work, smooth);
    encoded = circuit.nodes();
    Ints asked = new Ints();
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (shape.role(atom) == Shape.ASKED) {
        asked.add(atom);
      }
    }
    queries = asked.toArray();
    outputs = new int[2 * queries.length];
  }

  /**
   * The circuit, with the shape's queries in order.
   *
   * @param smooth whether to keep every choice in every world, for a semiring that is not neutral
   * @throws Work.Overrun if no way of compiling fits in the budget
   */
  public static Circuit compile(Shape shape, long budget, boolean smooth) {
    Work work = new Work(budget);
    Compiler compiler = new Compiler(shape, work, smooth);
    Elimination whole = new Elimination(compiler.network, compiler.queries);
    long allowance = (long) Math.min(budget, whole.cost() / 4);
    boolean dear = whole.cost() > DEAR + (double) CHEAP_STEPS_PER_FACTOR * whole.factors();
    Circuit result = dear ? compiler.inGroups(allowance) : null;
    try {
      return result != null
          ? result
          : compiler.build(whole.run(compiler.circuit, work, compiler.outputs, 0));
    } catch (Work.Overrun overrun) {
      compiler.circuit.rewind(compiler.encoded);
      result = dear && allowance == budget ? null : compiler.inGroups(budget);
      if (result == null) {
        throw overrun;
      }
      return result;
    }
  }

  private Circuit build(int evidence) {
    return circuit.build(outputs, evidence);
  }

  private @Nullable Circuit inGroups(long allowance) {
    if (queries.length < 2) {
      return null;
    }
    try {
      return build(halves(0, queries.length, new Work(allowance)));
    } catch (Work.Overrun overrun) {
      circuit.rewind(encoded);
      return null;
    }
  }

  private int halves(int from, int to, Work work) {
    int middle = (from + to) >>> 1;
    group(from, middle, work);
    return group(middle, to, work);
  }

  private int group(int from, int to, Work work) {
    Elimination part = new Elimination(network, Arrays.copyOfRange(queries, from, to));
    work.spend(part.effort() / 8);
    if (to - from > 1 && part.cost() > (double) CHEAP_STEPS_PER_FACTOR * part.factors()) {
      return halves(from, to, work);
    }
    return part.run(circuit, work, outputs, 2 * from);
  }
}
