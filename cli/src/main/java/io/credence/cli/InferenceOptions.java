package io.credence.cli;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import picocli.CommandLine.Option;

/** The options that say how inference runs. */
final class InferenceOptions {
  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "auto (the default), first-order, sampling, probability, beta-semiring or subjective-logic.")
  Method method = Settings.defaults().method();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Draws for sampling (default: ${DEFAULT-VALUE}).")
  int samples = Settings.defaults().samples();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Selects the draws (default: ${DEFAULT-VALUE}).")
  long seed = Settings.defaults().seed();

  @Option(
      names = "--budget",
      paramLabel = "STEPS",
      description = "Most work for one group of linked conclusions (default: ${DEFAULT-VALUE}).")
  long budget = Settings.defaults().budget();

  Settings settings() {
    try {
      return Settings.defaults()
          .withMethod(method)
          .withSamples(samples)
          .withSeed(seed)
          .withBudget(budget);
    } catch (IllegalArgumentException e) {
      throw new Misuse("--" + e.getMessage() + ".");
    }
  }
}
