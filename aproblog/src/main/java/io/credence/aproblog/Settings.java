package io.credence.aproblog;

import java.io.Serializable;
import java.util.Objects;

/** How inference runs. Immutable: start from {@link #defaults()}, and change what you need. */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int FEWEST_SAMPLES = 16;
  private static final int MOST_SAMPLES = 1_000_000;
  private static final long LARGEST_BUDGET = 1_000_000_000L;
  private static final Settings DEFAULTS = new Settings(Method.AUTO, 4096, 0, 20_000_000L);

  private final Method method;
  private final int samples;
  private final long seed;
  private final long budget;

  private Settings(Method method, int samples, long seed, long budget) {
    this.method = method;
    this.samples = samples;
    this.seed = seed;
    this.budget = budget;
  }

  /** {@link Method#AUTO}, 4,096 samples, seed 0, and a budget of 20 million steps. */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /** These settings with another method. */
  public Settings withMethod(Method method) {
    return new Settings(Objects.requireNonNull(method, "method"), samples, seed, budget);
  }

  /** These settings with another number of draws for sampling, from 16 to 1,000,000. */
  public Settings withSamples(int samples) {
    if (samples < FEWEST_SAMPLES || samples > MOST_SAMPLES) {
      throw new IllegalArgumentException(
          "samples must lie between %s and %s, but was %s"
              .formatted(FEWEST_SAMPLES, MOST_SAMPLES, samples));
    }
    return new Settings(method, samples, seed, budget);
  }

  /** These settings with other draws. The same seed always gives the same results. */
  public Settings withSeed(long seed) {
    return new Settings(method, samples, seed, budget);
  }

  /**
   * These settings with another limit on the work of compiling one component, from 1 to a billion
   * steps. A step is about one multiplication in the circuit, and takes about 30 bytes of heap.
   */
  public Settings withBudget(long budget) {
    if (budget < 1 || budget > LARGEST_BUDGET) {
      throw new IllegalArgumentException(
          "budget must lie between 1 and %s, but was %s".formatted(LARGEST_BUDGET, budget));
    }
    return new Settings(method, samples, seed, budget);
  }

  /** How uncertainty is carried through. */
  public Method method() {
    return method;
  }

  /** How many draws sampling takes. */
  public int samples() {
    return samples;
  }

  /** What selects the draws. */
  public long seed() {
    return seed;
  }

  /** The most steps that compiling one component may take. */
  public long budget() {
    return budget;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Settings that
        && method == that.method
        && samples == that.samples
        && seed == that.seed
        && budget == that.budget;
  }

  @Override
  public int hashCode() {
    return Objects.hash(method, samples, seed, budget);
  }

  @Override
  public String toString() {
    return "Settings[method=%s, samples=%s, seed=%s, budget=%s]"
        .formatted(method, samples, seed, budget);
  }
}
