package io.credence.aproblog.internal.collect;

/**
 * The strongly connected parts of a directed graph, by Tarjan's algorithm on an explicit stack.
 * Parts are numbered so that no edge leads to a later part.
 */
public final class Cycles {
  private final int[] partOf;
  private final Rows members;
  private final boolean[] cyclic;

  /** Row {@code v} of {@code edges} holds the vertices to which {@code v} points. */
  public Cycles(Rows edges) {
    int count = edges.rows();
    partOf = Ints.filled(count, -1);
    int parts = number(edges, partOf);
    members = Rows.grouping(partOf, parts);
    cyclic = new boolean[parts];
    for (int v = 0; v < count; v++) {
      for (int k = edges.start(v); k < edges.end(v); k++) {
        cyclic[partOf[v]] |= partOf[edges.at(k)] == partOf[v];
      }
    }
  }

  public int parts() {
    return cyclic.length;
  }

  public int partOf(int vertex) {
    return partOf[vertex];
  }

  /** The vertices of each part. */
  public Rows members() {
    return members;
  }

  /** Whether some path leads from the part back to itself. */
  public boolean isCyclic(int part) {
    return cyclic[part];
  }

  private static int number(Rows edges, int[] partOf) {
    int count = partOf.length;
    int[] entered = new int[count];
    int[] low = new int[count];
    int[] next = new int[count];
    Ints path = new Ints();
    Ints open = new Ints();
    int clock = 0;
    int parts = 0;
    for (int root = 0; root < count; root++) {
      if (entered[root] == 0) {
        path.add(root);
      }
      while (!path.isEmpty()) {
        int v = path.last();
        if (entered[v] == 0) {
          entered[v] = ++clock;
          low[v] = clock;
          next[v] = edges.start(v);
          open.add(v);
        }
        if (next[v] < edges.end(v)) {
          int w = edges.at(next[v]++);
          if (entered[w] == 0) {
            path.add(w);
          } else if (partOf[w] < 0) {
            low[v] = Math.min(low[v], entered[w]);
          }
          continue;
        }
        path.pop();
        if (low[v] == entered[v]) {
          while (partOf[v] < 0) {
            partOf[open.pop()] = parts;
          }
          parts++;
        } else {
          low[path.last()] = Math.min(low[path.last()], low[v]);
        }
      }
    }
    return parts;
  }
}
