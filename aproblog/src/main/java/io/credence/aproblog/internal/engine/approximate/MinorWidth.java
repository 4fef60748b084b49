package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Region;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lower bound on the treewidth of what a shape's evidence depends on, by minor-min-width (Gogate
 * and Dechter, as listed in the manual of CliqueTrees.jl): contract a vertex of least degree into
 * its neighbour of least degree, and note the largest such degree. We take vertices in passes of
 * rising degree rather than by a queue, and stop at a limit.
 *
 * <p>Queries are left out, since they can be compiled one by one. The heads of a choice are one
 * vertex, and the rules of an atom that is observed to be false are not joined by it.
 */
public final class MinorWidth {
  private static final int[] GONE = {};

  /** Passes at one degree. A graph that goes on shrinking after these is sparse. */
  private static final int MOST_PASSES = 64;

  private final int[] parents;
  private final int[][] neighbours;
  private final int[] sizes;

  /** For each vertex, whether it has been tidied since a neighbour last went. */
  private final boolean[] tidied;

  private final int[] seenAt;
  private int clock;

  private MinorWidth(int vertices) {
    parents = IntStream.range(0, vertices).toArray();
    neighbours = new int[vertices][];
    Arrays.fill(neighbours, GONE);
    sizes = new int[vertices];
    tidied = new boolean[vertices];
    seenAt = new int[vertices];
  }

  /** The bound, or the limit if that is less. */
  static int of(Shape shape, int limit) {
    Shape.Clauses clauses = shape.clauses();
    boolean[] informed = new AtomGraph(shape, clauses).ancestorsOfEvidence();
    MinorWidth graph = new MinorWidth(shape.atoms());
    int[] centres = Ints.filled(clauses.slots().length, -1);
    for (int rule = 0; rule < centres.length; rule++) {
      boolean matters = false;
      for (int k = clauses.heads().start(rule); k < clauses.heads().end(rule); k++) {
        int head = clauses.heads().at(k);
        matters |= head >= 0 && informed[head];
        if (head >= 0 && informed[head] && shape.role(head) != Truth.FALSE) {
          centres[rule] = centres[rule] < 0 ? head : centres[rule];
          graph.parents[graph.find(head)] = graph.find(centres[rule]);
        }
      }
      if (matters && centres[rule] < 0 && clauses.bodies().length(rule) > 0) {
        centres[rule] = clauses.bodies().at(clauses.bodies().start(rule)) >> 1;
      }
    }
    graph.linkBodies(centres, clauses.bodies());
    return graph.contract(limit);
  }

  /** The same for all of a region, whether or not evidence depends on it. */
  public static int of(Region region, int limit) {
    MinorWidth graph = new MinorWidth(region.atoms().size());
    Rows heads = region.heads();
    Rows bodies = region.bodies();
    int[] centres = Ints.filled(heads.rows(), -1);
    for (int rule = 0; rule < centres.length; rule++) {
      for (int k = heads.start(rule); k < heads.end(rule); k++) {
        if (heads.at(k) >= 0 && !region.blocked()[rule]) {
          centres[rule] = centres[rule] < 0 ? heads.at(k) : centres[rule];
          graph.parents[graph.find(heads.at(k))] = graph.find(centres[rule]);
        }
      }
    }
    graph.linkBodies(centres, bodies);
    return graph.contract(limit);
  }

  /** Links each rule's centre, unless that is -1, to what its body reads. */
  private void linkBodies(int[] centres, Rows bodies) {
    for (int rule = 0; rule < centres.length; rule++) {
      for (int k = bodies.start(rule); centres[rule] >= 0 && k < bodies.end(rule); k++) {
        int centre = find(centres[rule]);
        int read = find(bodies.at(k) >> 1);
        link(centre, read);
        link(read, centre);
      }
    }
  }

  private int contract(int limit) {
    int[] left = IntStream.range(0, sizes.length).filter(vertex -> sizes[vertex] > 0).toArray();
    int count = left.length;
    for (int degree = 1; degree < limit; degree++) {
      StepBudget.stopIfInterrupted();
      for (int pass = 0, before = -1; count != before; pass++) {
        before = count;
        count = 0;
        for (int i = 0; i < before; i++) {
          if ((tidied[left[i]] ? sizes[left[i]] : tidy(left[i])) > degree) {
            left[count++] = left[i];
          } else {
            merge(left[i]);
          }
        }
        if (count == 0 || pass == MOST_PASSES) {
          return degree;
        }
      }
    }
    return limit;
  }

  /** Lists the vertex's neighbours once each, and gives their number. */
  private int tidy(int vertex) {
    int[] own = neighbours[vertex];
    int kept = 0;
    seenAt[vertex] = ++clock;
    for (int i = 0; i < sizes[vertex]; i++) {
      int other = find(own[i]);
      if (seenAt[other] != clock) {
        seenAt[other] = clock;
        own[kept++] = other;
      }
    }
    sizes[vertex] = kept;
    tidied[vertex] = true;
    return kept;
  }

  private void merge(int vertex) {
    int[] own = neighbours[vertex];
    int least = -1;
    for (int i = 0; i < sizes[vertex]; i++) {
      least = least < 0 || sizes[own[i]] < sizes[least] ? own[i] : least;
    }
    for (int i = 0; i < sizes[vertex]; i++) {
      link(least, own[i]);
      tidied[own[i]] = false;
    }
    parents[vertex] = least < 0 ? vertex : least;
    neighbours[vertex] = GONE;
    sizes[vertex] = 0;
  }

  private void link(int from, int to) {
    if (from != to) {
      if (sizes[from] == neighbours[from].length) {
        neighbours[from] = Arrays.copyOf(neighbours[from], 2 * sizes[from] + 2);
      }
      neighbours[from][sizes[from]++] = to;
    }
  }

  private int find(int vertex) {
    int root = vertex;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }
}
