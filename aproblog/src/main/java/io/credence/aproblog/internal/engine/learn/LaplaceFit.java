package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.learn.ObservedInformation.Spread;
import io.credence.aproblog.internal.engine.learn.Posterior.Counts;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;

/**
 * The learned labels of one posterior, by Laplace's approximation: means from its highest peak, and
 * strengths from its width there. Other peaks of about that height widen them further, unless they
 * give each case the same chance: those only swap the meanings of a hidden fact's values.
 *
 * <p>As in the CmdStan guide, "Laplace sampling", the peak is found on an unconstrained scale, here
 * log-odds. We depart from it in drawing no sample: the peak and its width are written as a Beta
 * for each label.
 */
public final class LaplaceFit {
  /** Circuits with more nodes than this get three starts, not five, to save time. */
  private static final long LARGE_POSTERIOR = 100_000;

  /** Climbs that end this near in log-odds differ by a quarter of a percent at most. */
  private static final double SAME_PEAK = 0.01;

  /** A start lies at most this far from the prior in log-odds, where climbs are still quick. */
  private static final double WIDEST_START = 2;

  /** The strength of a label that could as well lie at a distant peak. */
  private static final double WEAKEST = 1;

  /** Peaks are mirror images if the squared differences in their cases' logs sum to less. */
  private static final double SAME_FIT = 1;

  /** A peak this far below the highest, in logs, is not worth a word. */
  private static final double UNLIKELY = 3;

  public final Map<Parameter, Label> labels = new LinkedHashMap<>();

  /** The parameters that the cases cannot tell apart. */
  public final List<Parameter> confounded = new ArrayList<>();

  /** The parameters that have other values at a peak which is this one's mirror image. */
  public final List<Parameter> mirrored = new ArrayList<>();

  private final Posterior posterior;

  private boolean widened;

  /** The highest first. */
  private final List<ExpectationMaximisation> peaks = new ArrayList<>();

  public LaplaceFit(Posterior posterior, DoubleConsumer progress) {
    this.posterior = posterior;
    List<double[]> starts = starts();
    for (int i = 0; i < starts.size(); i++) {
      ExpectationMaximisation peak = ExpectationMaximisation.from(starts.get(i), posterior);
      if (peaks.stream()
          .allMatch(
              old -> ExpectationMaximisation.distance(old.point(), peak.point()) > SAME_PEAK)) {
        peaks.add(peak);
      }
      progress.accept((i + 1.0) / (starts.size() + 1));
    }
    // Mirror images are equally high but for rounding, and then the first found is kept.
    peaks.sort(Comparator.comparingDouble(peak -> -Math.rint(peak.log() * 1e4)));
    peaks.subList(1, peaks.size()).removeIf(this::isMirrorImage);
    Optional<Spread> spread = ObservedInformation.at(posterior, peaks.get(0).point());
    for (int parameter = 0; parameter < posterior.parameters.size(); parameter++) {
      learn(parameter, spread);
    }
  }

  /**
   * Gives the labels their correlations. They stay independent, which errs on the wide side, where
   * no one normal describes the posterior and sampling it would take too long.
   *
   * @return false if the labels are too many for that
   */
  public boolean correlate(TiedLabels tied, Roles roles) {
    if (posterior.size() > FittedLabels.MOST_FACTORS) {
      return false;
    } else if (widened || posterior.parameters.size() == 1) {
      return true;
    }
    JointPosterior joint = new JointPosterior(tied, roles);
    double[] start = new double[joint.size()];
    for (int i = 0; i < posterior.parameters.size(); i++) {
      Parameter parameter = posterior.parameters.get(i);
      int first = Objects.requireNonNull(joint.firsts.get(parameter));
      System.arraycopy(
          peaks.get(0).point(), posterior.firstFraction(i), start, first, parameter.outcomes() - 1);
    }
    Peak peak = Peak.from(start, joint);
    // A sample would wander between mirror images, and have the means of neither.
    Optional<JointMoments> sampled =
        mirrored.isEmpty() ? Hamiltonian.whereNeeded(joint, peak) : Optional.empty();
    if (sampled.isPresent()) {
      labels.putAll(new FittedLabels(joint, sampled.get()).all());
    } else if (confounded.isEmpty() && peak.settled()) {
      labels.replaceAll(new FittedLabels(joint, JointMoments.at(peak, joint))::correlated);
    }
    return true;
  }

  private boolean isMirrorImage(ExpectationMaximisation other) {
    ExpectationMaximisation best = peaks.get(0);
    Label[] here = posterior.labels(best.point());
    Label[] there = posterior.labels(other.point());
    Counts unused = new Counts(new double[posterior.size()], new double[posterior.size()], 0);
    double squares = 0;
    for (Posterior.Part part : posterior.parts) {
      double gap =
          posterior.addCounts(part, here, 0, unused) - posterior.addCounts(part, there, 0, unused);
      squares += part.times() * gap * gap;
    }
    if (squares >= SAME_FIT || !other.settled()) {
      return false;
    }
    for (int i = 0; i < here.length && other.log() > best.log() - UNLIKELY; i++) {
      if (posterior
              .fractionsOf(i)
              .anyMatch(k -> Math.abs(best.point()[k] - other.point()[k]) > SAME_PEAK)
          && !mirrored.contains(posterior.parameters.get(i))) {
        mirrored.add(posterior.parameters.get(i));
      }
    }
    return true;
  }

  public boolean isSettled() {
    return peaks.get(0).settled();
  }

  /**
   * The prior's mean, and pairs of points on opposite sides of it. Equal priors can put the mean on
   * a saddle between two peaks, which a climb from there would never leave.
   */
  private List<double[]> starts() {
    Counts prior = posterior.prior();
    double[] centre = ExpectationMaximisation.maximum(prior);
    List<double[]> starts = new ArrayList<>(List.of(centre));
    long size = posterior.parts.stream().mapToLong(part -> part.circuit().nodes()).sum();
    Random random = new Random(0);
    for (int pair = 0; pair < (size > LARGE_POSTERIOR ? 1 : 2); pair++) {
      double[] offset = new double[centre.length];
      for (int i = 0; i < offset.length; i++) {
        double deviation = Math.sqrt(1 / prior.taken()[i] + 1 / prior.passed()[i]);
        offset[i] = Math.min(WIDEST_START, 2 * deviation) * (2 * random.nextDouble() - 1);
      }
      starts.add(ExpectationMaximisation.combined(centre, 1, offset));
      starts.add(ExpectationMaximisation.combined(centre, -1, offset));
    }
    return starts;
  }

  /** A label has one strength for all its outcomes, so it takes that of the least known. */
  private void learn(int number, Optional<Spread> spread) {
    Parameter parameter = posterior.parameters.get(number);
    double[] means = posterior.probabilities(number, peaks.get(0).point());
    double[] elsewhere = varianceBetweenPeaks(number, means);
    boolean ambiguous =
        spread.isEmpty()
            || posterior.fractionsOf(number).anyMatch(i -> spread.get().confounded().get(i));
    double strength = Double.POSITIVE_INFINITY;
    for (int outcome = 0; outcome < means.length; outcome++) {
      double others = 0;
      for (int i = 0; i < means.length; i++) {
        others += i == outcome ? 0 : means[i];
      }
      double own =
          spread.isEmpty()
              ? parameter.prior().strength()
              : others / means[outcome] / varianceOfLog(number, outcome, spread.get());
      double inflation = 1 + elsewhere[outcome] * (own + 1) / (means[outcome] * others);
      ambiguous |= inflation > 2;
      widened |= inflation > 1.1;
      strength = Math.min(strength, Math.max(Math.min(own, WEAKEST), (own + 1) / inflation - 1));
    }
    labels.put(parameter, label(parameter.prior(), means, strength));
    if (ambiguous) {
      confounded.add(parameter);
    }
  }

  /** The variance of the log of an outcome's probability, to first order in the fractions. */
  private double varianceOfLog(int number, int outcome, Spread spread) {
    int first = posterior.firstFraction(number);
    double[] point = peaks.get(0).point();
    double[] slopes =
        posterior
            .fractionsOf(number)
            .limit(outcome + 1L)
            .mapToDouble(
                i ->
                    i - first < outcome ? -Posterior.chance(point[i]) : Posterior.chance(-point[i]))
            .toArray();
    return spread.covariance().of(first, slopes);
  }

  /** Each outcome's mean squared distance to the other peaks, weighted by their heights. */
  private double[] varianceBetweenPeaks(int number, double[] means) {
    double[] variances = new double[means.length];
    double highest = peaks.get(0).log();
    double total = peaks.stream().mapToDouble(peak -> Math.exp(peak.log() - highest)).sum();
    for (ExpectationMaximisation peak : peaks) {
      double weight = Math.exp(peak.log() - highest) / total;
      double[] gaps =
          ExpectationMaximisation.combined(
              posterior.probabilities(number, peak.point()), -1, means);
      Arrays.setAll(variances, i -> variances[i] + weight * gaps[i] * gaps[i]);
    }
    return variances;
  }

  /** Rounds what each shape gains to three decimals, which also leaves whole counts whole. */
  static Label label(Label prior, double[] means, double strength) {
    double[] shapes = new double[means.length];
    for (int i = 0; i < shapes.length; i++) {
      double shape = means[i] * strength;
      double rounded = prior.alpha(i) + Math.rint(1000 * (shape - prior.alpha(i))) / 1000;
      shapes[i] =
          Math.abs(rounded - shape) <= shape / 1000
              ? new BigDecimal(rounded).round(new MathContext(14)).doubleValue()
              : new BigDecimal(shape).round(new MathContext(4)).doubleValue();
    }
    return prior.outcomes() == 1
        ? Label.of(Beta.of(shapes[0], shapes[1]), prior.baseRate(0))
        : Label.of(Dirichlet.of(shapes));
  }
}
