package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.flat.Ints;
import io.credence.aproblog.internal.flat.PagedList;
import io.credence.aproblog.internal.flat.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The buckets of one elimination. A table waits in that of its first variable, or in the last. A
 * factor becomes a table only when its bucket's turn comes, so that few tables are held at once.
 */
final class Pass {
  private static final Comparator<Table> NARROW_FIRST =
      (a, b) ->
          a.steps.length != b.steps.length
              ? a.steps.length - b.steps.length
              : Long.compare(a.valueBits, b.valueBits);

  private final Layout layout;
  private final List<Factor> factors;
  private final CircuitBuilder circuit;
  private final Work work;
  private final Supports supports;
  private final Pairings pairings;

  /** For each step: its factors, its place among the probes or -1, and the products sent to it. */
  private final Rows factorsAt;

  private final int[] probeAt;
  private final List<List<Table>> received = new PagedList<>();

  private final List<Table> probes = new PagedList<>();
  private final PagedList<Join> asked = new PagedList<>();

  Pass(Layout layout, List<Factor> factors, CircuitBuilder circuit, Work work) {
    this.layout = layout;
    this.factors = factors;
    this.circuit = circuit;
    this.work = work;
    supports = new Supports(work);
    pairings = new Pairings(supports, work);
    int[] firstSteps = new int[factors.size()];
    Arrays.setAll(firstSteps, i -> firstStep(factors.get(i), layout));
    factorsAt = Rows.grouping(firstSteps, layout.steps() + 1);
    probeAt = Ints.filled(layout.steps() + 1, -1);
    for (int step = 0; step <= layout.steps(); step++) {
      received.add(List.of());
    }
  }

  private static int firstStep(Factor factor, Layout layout) {
    int first = factor.head() < 0 ? layout.steps() : layout.stepOf(factor.head());
    for (int parent : factor.parents()) {
      first = Math.min(first, layout.stepOf(parent));
    }
    return first;
  }

  /**
   * The variable's table of ones. If it is there before the passes, its outside is the marginal.
   */
  Table probe(int variable) {
    int step = layout.stepOf(variable);
    if (probeAt[step] < 0) {
      Table probe = Table.ones(step, layout);
      probe.asked = true;
      probeAt[step] = probes.size();
      probes.add(probe);
    }
    return probes.get(probeAt[step]);
  }

  /** Runs both passes, and gives the evidence's node. */
  int upAndDown() {
    for (int step = 0; step < layout.steps(); step++) {
      send(product(takeBucket(step), step));
    }
    Table root = product(takeBucket(layout.steps()), -1);
    root.outside = Ints.filled(root.size(), Circuit.ONE);
    while (!asked.isEmpty()) {
      asked.pop().down(circuit, work);
    }
    return root.size() == 0 ? Circuit.ZERO : root.nodes[0];
  }

  private void send(Table table) {
    int step = table.steps.length == 0 ? layout.steps() : table.steps[0];
    if (received.get(step).isEmpty()) {
      received.set(step, new PagedList<>());
    }
    received.get(step).add(table);
  }

  private List<Table> takeBucket(int step) {
    List<Table> bucket = new PagedList<>();
    if (probeAt[step] >= 0) {
      bucket.add(probes.get(probeAt[step]));
    }
    for (int k = factorsAt.start(step); k < factorsAt.end(step); k++) {
      bucket.add(Table.of(factors.get(factorsAt.at(k)), layout, supports));
    }
    bucket.addAll(received.set(step, List.of()));
    return bucket;
  }

  /** Tables over the same variables are joined in pairs, so that the tree stays shallow. */
  private Table product(List<Table> bucket, int step) {
    List<Table> tables = bucket;
    tables.sort(NARROW_FIRST);
    for (int before = -1; tables.size() > 2 && tables.size() != before; ) {
      before = tables.size();
      List<Table> paired = new PagedList<>();
      for (int i = 0; i < before; ) {
        Table table = tables.get(i++);
        boolean twin = i < before && tables.get(i).valueBits == table.valueBits;
        paired.add(twin ? join(table, tables.get(i++), -1) : table);
      }
      tables = paired;
    }
    if (tables.size() < 2) {
      Table one = Table.ones(-1, layout);
      return join(one, tables.isEmpty() ? Table.ones(-1, layout) : tables.get(0), step);
    }
    Table product = tables.get(0);
    for (int i = 1; i < tables.size(); i++) {
      product = join(product, tables.get(i), i + 1 == tables.size() ? step : -1);
    }
    return product;
  }

  private Table join(Table first, Table second, int step) {
    Join join =
        first.size() >= second.size()
            ? new Join(first, second, step, layout, pairings)
            : new Join(second, first, step, layout, pairings);
    join.up(circuit);
    if (join.result.asked) {
      asked.add(join);
    }
    return join.result;
  }
}
