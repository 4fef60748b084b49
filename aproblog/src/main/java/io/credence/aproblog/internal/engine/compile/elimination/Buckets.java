package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.encode.Network;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The buckets of one elimination. A table waits in that of its first variable, or in the last. A
 * factor becomes a table only when its bucket's turn comes, so that few tables are held at once.
 */
final class Buckets {
  private static final Comparator<SparseFactor> NARROW_FIRST =
      (a, b) ->
          a.steps.length != b.steps.length
              ? a.steps.length - b.steps.length
              : Long.compare(a.valueBits, b.valueBits);

  private static final int FEW_ROWS = 32;

  private final Network network;
  private final KeyLayout layout;
  private final PagedInts factors;
  private final Forecast forecast;
  private final Supports supports;
  private final Join join;

  /**
   * For each step: its factors, its probe's number in the descent if it has one, and the products
   * sent to it.
   */
  private final Rows factorsAt;

  private final int[] probeAt;
  private final List<List<SparseFactor>> received = new PagedList<>();

  private final DownwardPass descent;

  /** The tables that are being multiplied. */
  private final PagedList<SparseFactor> bucket = new PagedList<>();

  Buckets(
      Network network,
      KeyLayout layout,
      PagedInts factors,
      NodeWeights weights,
      StepBudget work,
      Forecast forecast) {
    this.network = network;
    this.layout = layout;
    this.factors = factors;

    this.forecast = forecast;
    descent = new DownwardPass(weights, work);
    supports = new Supports(work);
    join = new Join(layout, supports, work, weights, descent);
    int[] firstSteps = new int[factors.size()];
    Arrays.setAll(firstSteps, i -> firstStep(factors.get(i)));
    factorsAt = Rows.grouping(firstSteps, layout.steps() + 1);
    probeAt = Ints.filled(layout.steps() + 1, DownwardPass.NOT_ASKED);
    for (int step = 0; step <= layout.steps(); step++) {
      received.add(List.of());
    }
  }

  private int firstStep(int factor) {
    int first = network.head(factor) < 0 ? layout.steps() : layout.stepOf(network.head(factor));
    for (int i = 0; i < network.parents(factor); i++) {
      first = Math.min(first, layout.stepOf(network.parent(factor, i)));
    }
    return first;
  }

  /** Before the passes, gives the variable a table of ones, whose outside will be its marginal. */
  void probe(int variable) {
    int step = layout.stepOf(variable);
    if (probeAt[step] == DownwardPass.NOT_ASKED) {
      probeAt[step] = descent.ask();
    }
  }

  /** Runs both passes, and gives the evidence's weight, as the only one. */
  int[] upAndDown() {
    for (int step = 0; step < layout.steps(); step++) {
      fillBucket(step);
      if (onlySums(step)) {
        send(bucket.get(0), layout.next(step));
        continue;
      }
      int last = step;
      while (onlySums(layout.next(last))) {
        last = layout.next(last);
      }
      SparseFactor product = product(last);
      forecast.note(last, product.size());
      send(product, layout.next(step));
    }
    fillBucket(layout.steps());
    SparseFactor root = product(-1);
    descent.run(root);
    return root.size() == 0 ? new int[] {Circuit.ZERO} : root.weights;
  }

  /** After the passes, a weight for each value of a probed variable. */
  int[] marginal(int variable) {
    return descent.outside(probeAt[layout.stepOf(variable)]);
  }

  /** Whether a step would only sum its variable out of a large table. The one before does that. */
  private boolean onlySums(int step) {
    return step < layout.steps()
        && layout.isHeir(step)
        && factorsAt.length(step) == 0
        && probeAt[step] == DownwardPass.NOT_ASKED
        && layout.kind(step) == Network.Kind.TABULATED;
  }

  private void send(SparseFactor table, int step) {
    if (received.get(step).isEmpty()) {
      received.set(step, new PagedList<>());
    }
    received.get(step).add(table);
  }

  private void fillBucket(int step) {
    bucket.clear();
    if (probeAt[step] != DownwardPass.NOT_ASKED) {
      SparseFactor probe = SparseFactor.ones(step, layout);
      probe.asked = probeAt[step];
      bucket.add(probe);
    }
    for (int k = factorsAt.start(step); k < factorsAt.end(step); k++) {
      bucket.add(SparseFactor.of(network, factors.get(factorsAt.at(k)), layout, supports));
    }
    bucket.addAll(received.set(step, List.of()));
  }

  /**
   * The bucket's product, with the variables up to this step summed out. Tables over the same
   * variables are joined in pairs, so that the tree stays shallow.
   */
  private SparseFactor product(int step) {
    bucket.sort(NARROW_FIRST);
    int size = bucket.size();
    for (int before = -1; size > 2 && size != before; ) {
      before = size;
      size = 0;
      for (int i = 0; i < before; ) {
        SparseFactor table = bucket.get(i++);
        boolean twin = i < before && bucket.get(i).valueBits == table.valueBits;
        bucket.set(size++, twin ? join.of(table, bucket.get(i++), -1) : table);
      }
    }
    if (size < 2) {
      SparseFactor one = SparseFactor.ones(-1, layout);
      return join.of(one, size == 0 ? SparseFactor.ones(-1, layout) : bucket.get(0), step);
    }
    // Rows with supports do not merge as values do, so a product of the small tables would be
    // large.
    SparseFactor widest = bucket.get(size - 1);
    int first = !widest.isPlain() && widest.size() > FEW_ROWS ? size - 1 : 0;
    SparseFactor product = bucket.get(first);
    for (int i = 1; i < size; i++) {
      product = join.of(product, bucket.get(Math.abs(first - i)), i + 1 == size ? step : -1);
    }
    return product;
  }
}
