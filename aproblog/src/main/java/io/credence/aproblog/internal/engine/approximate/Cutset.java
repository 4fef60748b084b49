package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An elimination order of bounded width, and the variables that must be conditioned on to get it: a
 * w-cutset. Variables are eliminated by least degree. Where the least is too great, the variable of
 * lowest priority among those that are left joins the cutset. Among about equal ones a neighbour
 * goes first, so that of cards and shops of one degree, one side stays whole.
 */
final class Cutset {
  /** Priorities that differ by less are about equal, so callers may add so much noise to them. */
  static final double ABOUT_EQUAL = 0.5;

  final Ints order = new Ints();
  final Ints conditioned = new Ints();

  /** The rows of all the messages. */
  long rows;

  private final LongIndex variables = new LongIndex(8);
  private final List<Set<Integer>> neighbours = new ArrayList<>();

  /** A degree in the high half and a vertex in the low. An entry is stale if its degree is. */
  private final PriorityQueue<Long> waiting = new PriorityQueue<>();

  /** Variables that are not {@code free} are conditioned on already, and are not listed. */
  Cutset(List<Potential> potentials, IntPredicate free, int width, IntToDoubleFunction priority) {
    for (Potential potential : potentials) {
      List<Integer> clique = new ArrayList<>();
      for (int variable : potential.variables()) {
        if (free.test(variable)) {
          clique.add(variables.number(variable));
        }
      }
      while (neighbours.size() < variables.size()) {
        neighbours.add(new HashSet<>());
      }
      join(clique);
    }
    boolean[] gone = new boolean[variables.size()];
    for (int vertex = 0; vertex < gone.length; vertex++) {
      offer(vertex);
    }
    Ints victims = new Ints();
    while (!waiting.isEmpty()) {
      long entry = waiting.element();
      int vertex = (int) entry;
      if (gone[vertex] || neighbours.get(vertex).size() != entry >> Integer.SIZE) {
        waiting.remove();
        continue;
      }
      StepBudget.stopIfInterrupted();
      boolean fits = neighbours.get(vertex).size() <= width;
      if (!fits && conditioned.isEmpty()) {
        IntStream.range(0, gone.length)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> -priority.applyAsDouble(variable(each))))
            .forEach(victims::add);
      }
      while (!fits && gone[victims.last()]) {
        victims.pop();
      }
      int chosen = fits ? vertex : victim(vertex, victims.last(), priority);
      gone[chosen] = true;
      remove(chosen, fits);
    }
  }

  private int victim(int vertex, int lowest, IntToDoubleFunction priority) {
    int chosen = lowest;
    double least = priority.applyAsDouble(variable(lowest)) + ABOUT_EQUAL;
    for (int other : neighbours.get(vertex)) {
      double own = priority.applyAsDouble(variable(other));
      if (own < least) {
        least = own;
        chosen = other;
      }
    }
    return chosen;
  }

  private void remove(int vertex, boolean eliminating) {
    List<Integer> around = List.copyOf(neighbours.set(vertex, Set.of()));
    (eliminating ? order : conditioned).add(variable(vertex));
    if (eliminating) {
      rows += 1L << around.size();
      join(around);
    }
    for (Integer other : around) {
      neighbours.get(other).remove(vertex);
      offer(other);
    }
  }

  private void join(List<Integer> clique) {
    for (Integer one : clique) {
      neighbours.get(one).addAll(clique);
      neighbours.get(one).remove(one);
    }
  }

  private void offer(int vertex) {
    waiting.add((long) neighbours.get(vertex).size() << Integer.SIZE | vertex);
  }

  private int variable(int vertex) {
    return (int) variables.key(vertex);
  }
}
