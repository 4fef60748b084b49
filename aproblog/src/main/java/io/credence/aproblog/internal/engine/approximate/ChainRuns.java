package io.credence.aproblog.internal.engine.approximate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a component's chains. The first has the labels' own draws. Where too few of those
 * would carry a case's weight, a further run has draws that are {@linkplain LabelFit fitted} to
 * that case, and serves all cases like it. Which runs there are does not depend on the queries. Not
 * safe for use by several threads.
 */
final class ChainRuns {
  /** A part with fewer effective draws is worth a run: its error is a quarter of its spread. */
  private static final double POOR = 16;

  private static final int MOST_FURTHER_RUNS = 4;

  /** What further runs may hold, in units of two kilobytes. */
  private static final int MOST_HELD = 1 << 15;

  /** One run, and the weights of each part under its draws. */
  final class Run {
    final FittedDraws draws;
    final SoftNodes soft;

    private final Potentials potentials;
    private final int[][] snapshots;
    private final @Nullable DrawWeights[] known = new DrawWeights[graph.nodes() + 1];
    private final int size;
    private IntFunction<double[]> halves;

    private Run(FittedDraws draws, DoubleConsumer progress) {
      this.draws = draws;
      GibbsChains chains = new GibbsChains(graph, draws.appliedTo(graph.trials), sampling.key());
      chains.run(sampling.effort(), progress);
      soft = new SoftNodes(graph, chains, ~sampling.key());
      potentials = chains.potentials;
      snapshots = chains.snapshots;
      halves = chains::halves;
      int rows = chains.tables.logs.stream().mapToInt(table -> table.length).sum();
      size = 1 + rows + graph.trials.size() + graph.factors() / 2;
    }

    /** See {@link GibbsChains#halves}. */
    double[] halves(int node) {
      return halves.apply(node);
    }

    private DrawWeights weights(int part) {
      DrawWeights weights = known[part];
      if (weights == null) {
        weights = draws.weigh(cases.logLikelihoods(part, potentials, snapshots));
        known[part] = weights;
      }
      return weights;
    }

    private DrawWeights weights(int[] parts) {
      if (parts.length < 2) {
        return parts.length == 0 ? DrawWeights.EVEN : weights(parts[0]);
      }
      double[] logs = new double[TrialChances.DRAWS];
      for (int part : parts) {
        DrawWeights own = weights(part);
        Arrays.setAll(logs, draw -> logs[draw] + own.logOf(draw) - draws.logRatios()[draw]);
      }
      return draws.weigh(logs);
    }
  }

  /** The run that suits a case best, and the weights of its draws. */
  record Weighed(Run run, DrawWeights weights) {}

  final CaseWeights cases;
  final List<Run> runs = new ArrayList<>();

  private final GateGraph graph;
  private final Sampling sampling;

  /** The runs before this one have missed an explanation of all the evidence. */
  private int firstComplete;

  ChainRuns(GateGraph graph, Sampling sampling, DoubleConsumer progress) {
    this.graph = graph;
    this.sampling = sampling;
    cases = new CaseWeights(graph, sampling.weighsDraws() && graph.varies());
    runs.add(new Run(FittedDraws.NONE, progress));
    addFittedRuns(Math.min(MOST_FURTHER_RUNS, MOST_HELD / runs.get(0).size));
  }

  /** For the case that has these parts. */
  Weighed best(int... parts) {
    int first = parts.length == 1 && parts[0] == cases.everything ? firstComplete : 0;
    Weighed best = new Weighed(runs.get(first), runs.get(first).weights(parts));
    for (int i = first + 1; i < runs.size() && best.weights.effective < LabelFit.ENOUGH; i++) {
      DrawWeights weights = runs.get(i).weights(parts);
      best = weights.effective > best.weights.effective ? new Weighed(runs.get(i), weights) : best;
    }
    return best;
  }

  /** Lets go of what only {@link Run#halves} needs. */
  void release() {
    runs.forEach(run -> run.halves = node -> new double[0]);
  }

  /** All the evidence goes first, and is looked at even if its weights are even. */
  private void addFittedRuns(int most) {
    Map<Integer, LabelFit> fits = new HashMap<>();
    List<Integer> poor = new ArrayList<>();
    Arrays.stream(cases.parts()).filter(p -> p == cases.everything || isPoor(p)).forEach(poor::add);
    for (int turn = 0; turn < most && !poor.isEmpty(); turn++) {
      poor.sort(
          Comparator.comparingDouble(p -> p == cases.everything ? 0 : best(p).weights.effective));
      int part = poor.get(0);
      double before = isPoor(part) ? best(part).weights.effective : 0;
      LabelFit fit =
          fits.computeIfAbsent(
              part,
              p ->
                  new LabelFit(
                      graph.trials, cases.trialsOf(p), runs.get(0).weights(p), sampling.key()));
      int count = poor.size();
      if (!addRun(part, fit) || best(part).weights.effective < 1.5 * before) {
        poor.remove(0);
      }
      poor.removeIf(p -> !isPoor(p));
      if (part != cases.everything && count - poor.size() < count / (2 * MOST_FURTHER_RUNS)) {
        // The cases have labels of their own, and each would need a run.
        return;
      }
    }
  }

  private boolean isPoor(int part) {
    return best(part).weights.effective < (part == cases.everything ? LabelFit.ENOUGH : POOR);
  }

  private boolean addRun(int part, LabelFit fit) {
    Weighed best = best(part);
    Function<Potentials, double[]> likelihood =
        cases.likelihood(part, best.run.potentials, best.run.snapshots, best.weights);
    Optional<FittedDraws> draws =
        fit.draws(trials -> likelihood.apply(new Potentials(graph, trials)), isPoor(part));
    if (draws.isEmpty()) {
      return false;
    }
    try {
      runs.add(new Run(draws.get(), share -> {}));
    } catch (Unreliable failure) {
      if (part == cases.everything) {
        throw failure;
      }
      // One case is no reason to refuse the others. It keeps its wide interval.
      return false;
    }
    if (part == cases.everything && draws.get().farOut() && firstComplete == 0) {
      firstComplete = runs.size() - 1;
    }
    return true;
  }
}
