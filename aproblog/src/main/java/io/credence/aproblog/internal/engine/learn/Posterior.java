package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The posterior of some parameters that patterns tie together, over their log-odds.
 *
 * <p>A label with k outcomes is k − 1 <em>fractions</em>: fraction j is the chance of outcome j,
 * given that it is none of the earlier ones. Each fraction's prior is then an independent Beta. In
 * log-odds a Beta's mode is its mean, so where the cases show every choice the mode is the prior
 * plus the counts.
 */
public final class Posterior {

  /** A pattern with its count. {@code owners} gives each slot's parameter, or -1 if it is held. */
  @SuppressWarnings("ArrayRecordComponent")
  record Part(Circuit circuit, Label[] priors, int[] owners, int[] fractions, double times) {}

  /** For each fraction, how often it is expected to have been taken, and passed over. */
  @SuppressWarnings("ArrayRecordComponent")
  record Counts(double[] taken, double[] passed, double log) {}

  public final List<Parameter> parameters;
  final List<Part> parts = new ArrayList<>();
  private final int[] firstFractions;
  private final int[] owners;
  private final Counts prior;

  public Posterior(TiedLabels tied) {
    parameters = tied.parameters();
    firstFractions = new int[parameters.size() + 1];
    Map<Parameter, Integer> numbers = new HashMap<>();
    for (int i = 0; i < parameters.size(); i++) {
      numbers.put(parameters.get(i), i);
      firstFractions[i + 1] = firstFractions[i] + parameters.get(i).outcomes() - 1;
    }
    owners = new int[size()];
    prior = new Counts(new double[size()], new double[size()], 0);
    for (int i = 0; i < parameters.size(); i++) {
      Arrays.fill(owners, firstFractions[i], firstFractions[i + 1], i);
      double[] shapes = new double[parameters.get(i).outcomes()];
      Arrays.setAll(shapes, parameters.get(i).prior()::alpha);
      add(shapes, 1, firstFractions[i], prior);
    }
    tied.patterns()
        .forEach(
            (pattern, times) -> {
              List<Parameter> slots = pattern.parameters();
              Label[] priors = slots.stream().map(Parameter::prior).toArray(Label[]::new);
              int[] free =
                  slots.stream().mapToInt(each -> numbers.getOrDefault(each, -1)).toArray();
              int[] fractions =
                  Arrays.stream(free).filter(i -> i >= 0).flatMap(this::fractionsOf).toArray();
              parts.add(new Part(pattern.circuit(), priors, free, fractions, times));
            });
  }

  static double chance(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  /** The number of fractions. */
  public int size() {
    return firstFractions[parameters.size()];
  }

  int firstFraction(int parameter) {
    return firstFractions[parameter];
  }

  IntStream fractionsOf(int parameter) {
    return IntStream.range(firstFractions[parameter], firstFractions[parameter + 1]);
  }

  int ownerOf(int fraction) {
    return owners[fraction];
  }

  /** The priors' shapes, as counts. The arrays must not be changed. */
  Counts prior() {
    return prior;
  }

  /** The probability of each of a parameter's outcomes at this point. */
  double[] probabilities(int parameter, double[] point) {
    double[] result = new double[parameters.get(parameter).outcomes()];
    double rest = 1;
    for (int i = 0; i < result.length - 1; i++) {
      double logOdds = point[firstFractions[parameter] + i];
      result[i] = rest * chance(logOdds);
      rest *= chance(-logOdds);
    }
    result[result.length - 1] = rest;
    return result;
  }

  /** A label whose mean is the parameter's value at this point. */
  Label label(int parameter, double[] point) {
    double[] means = probabilities(parameter, point);
    Arrays.setAll(means, i -> Math.max(means[i], Double.MIN_NORMAL));
    return parameters.get(parameter).prior().outcomes() == 1
        ? Label.of(Beta.of(means[0], means[1]))
        : Label.of(Dirichlet.of(means));
  }

  Label[] labels(double[] point) {
    Label[] labels = new Label[parameters.size()];
    Arrays.setAll(labels, parameter -> label(parameter, point));
    return labels;
  }

  /** The prior plus the expected counts of all the cases, with the log of the posterior density. */
  Counts at(double[] point) {
    Counts sum = new Counts(prior.taken.clone(), prior.passed.clone(), 0);
    double log = 0;
    for (int fraction = 0; fraction < point.length; fraction++) {
      log += prior.taken[fraction] * Math.log(chance(point[fraction]));
      log += prior.passed[fraction] * Math.log(chance(-point[fraction]));
    }
    Label[] labels = labels(point);
    for (Part part : parts) {
      log += part.times * addCounts(part, labels, part.times, sum);
    }
    return new Counts(sum.taken, sum.passed, log);
  }

  /** Adds a multiple of one part's expected counts, and gives the log of its probability. */
  double addCounts(Part part, Label[] labels, double times, Counts into) {
    Label[] slots = part.priors.clone();
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = part.owners[slot] < 0 ? slots[slot] : labels[part.owners[slot]];
    }
    Evaluation evaluation = new Evaluation(part.circuit, slots);
    double[][] counts = evaluation.expectedCounts();
    for (int slot = 0; slot < slots.length; slot++) {
      if (part.owners[slot] >= 0) {
        add(counts[slot], times, firstFractions[part.owners[slot]], into);
      }
    }
    return evaluation.point().logEvidence();
  }

  private static void add(double[] byOutcome, double times, int firstFraction, Counts into) {
    double later = byOutcome[byOutcome.length - 1];
    for (int i = byOutcome.length - 2; i >= 0; i--) {
      into.taken[firstFraction + i] += times * byOutcome[i];
      into.passed[firstFraction + i] += times * later;
      later += byOutcome[i];
    }
  }
}
