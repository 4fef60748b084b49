package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.cases.Cuts;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Approximates a component by the first of two samplers that passes its own checks. Weighted worlds
 * are independent, suit any rules and find rare events, but fail under much evidence. Markov chains
 * bear any amount of evidence, but can be trapped where rules are nearly certain.
 */
public final class Approximator {
  /** Chains go first if a smaller share of the worlds is effective, since they then cost less. */
  private static final double GOOD_FIT = 0.03;

  private Approximator() {}

  /**
   * The same component and settings always give the same approximation.
   *
   * @throws Unreliable if neither sampler passes its checks
   */
  public static Approximation solve(Entangled source, Settings settings, DoubleConsumer progress) {
    return switch (settings.method()) {
      case PROBABILITY -> sample(source, settings, Method.PROBABILITY, progress);
      case AUTO, SAMPLING -> sample(source, settings, Method.SAMPLING, progress);
      // These promise the probability at the labels' means.
      case FIRST_ORDER, BETA_SEMIRING, SUBJECTIVE_LOGIC ->
          sample(source, settings, Method.PROBABILITY, share -> progress.accept(share / 2))
              .withSpreadsOf(
                  sample(source, settings, Method.SAMPLING, s -> progress.accept((1 + s) / 2)));
    };
  }

  private static Approximation sample(
      Entangled source, Settings settings, Method method, DoubleConsumer progress) {
    long key = Hashing.mix(settings.seed());
    double effort = Math.max(1, (double) settings.samples() / Settings.defaults().samples());
    TrialChances trials = new TrialChances(key, method == Method.SAMPLING);
    boolean weighs = method != Method.PROBABILITY && settings.method() == Method.AUTO;
    int observations = AtomGraph.observations(source.shape());
    Supplier<ImportanceSampler> fit =
        () ->
            new ImportanceSampler(
                BernoulliEncoder.withRows(source, trials),
                source.queries(),
                method,
                weighs,
                key,
                effort);
    Supplier<ChainSample> chains =
        () -> new ChainSample(source, trials, method, weighs, key, effort, progress);
    if (observations > Cuts.MANY) {
      return either(
          () -> {
            ChainSample sample = chains.get();
            return new Approximation(sample.summaries(), List.of(sample));
          },
          () -> new Approximation(fit.get().summaries(progress), List.of()));
    }
    ImportanceSampler sampler = fit.get();
    Supplier<Approximation> weighted =
        () -> new Approximation(sampler.summaries(progress), List.of());
    // A further query might change which sampler is used, so these chains answer no fringe.
    Supplier<Approximation> chained = () -> new Approximation(chains.get().summaries(), List.of());
    if (observations == 0) {
      return weighted.get();
    }
    return sampler.fits(GOOD_FIT) ? either(weighted, chained) : either(chained, weighted);
  }

  private static Approximation either(
      Supplier<Approximation> first, Supplier<Approximation> second) {
    try {
      return first.get();
    } catch (Unreliable one) {
      try {
        return second.get();
      } catch (Unreliable other) {
        throw new Unreliable(
            Stream.of(one, other)
                .map(Unreliable::getMessage)
                .distinct()
                .collect(Collectors.joining(", and ")));
      }
    }
  }
}
