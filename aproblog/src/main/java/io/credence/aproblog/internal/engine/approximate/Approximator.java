package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.cases.Cuts;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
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

  /**
   * Joint worlds given the evidence, under draws of the labels that it does not weigh.
   *
   * @throws Unreliable if neither sampler passes its checks
   */
  public static Worlds worlds(Entangled source, Settings settings) {
    Method method = settings.method() == Method.PROBABILITY ? Method.PROBABILITY : Method.SAMPLING;
    Sampling sampling = Sampling.of(settings, method, false);
    long[][] holds =
        choose(
            source,
            sampling,
            ImportanceSampler::worlds,
            always -> Worlds.ofChains(source, sampling));
    return new Worlds(source, sampling.trials(), holds);
  }

  private static Approximation sample(
      Entangled source, Settings settings, Method method, DoubleConsumer progress) {
    Sampling sampling = Sampling.of(settings, method, settings.method() == Method.AUTO);
    return choose(
        source,
        sampling,
        sampler -> new Approximation(sampler.summaries(progress), List.of()),
        always -> {
          ChainSample sample = new ChainSample(source, sampling, progress);
          // Otherwise a further query might change which sampler is used, so no fringe is answered.
          return new Approximation(sample.summaries(), always ? List.of(sample) : List.of());
        });
  }

  /** {@code chains} hears whether they would go first whatever the queries were. */
  private static <T> T choose(
      Entangled source,
      Sampling sampling,
      Function<ImportanceSampler, T> weighted,
      Function<Boolean, T> chains) {
    int observations = AtomGraph.observations(source.shape());
    if (observations > Cuts.MANY) {
      return either(
          () -> chains.apply(true), () -> weighted.apply(new ImportanceSampler(source, sampling)));
    }
    ImportanceSampler sampler = new ImportanceSampler(source, sampling);
    if (observations == 0) {
      return weighted.apply(sampler);
    }
    return sampler.fits(GOOD_FIT)
        ? either(() -> weighted.apply(sampler), () -> chains.apply(false))
        : either(() -> chains.apply(false), () -> weighted.apply(sampler));
  }

  private static <T> T either(Supplier<T> first, Supplier<T> second) {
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
