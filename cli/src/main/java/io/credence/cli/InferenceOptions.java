package io.credence.cli;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how inference runs. */
final class InferenceOptions implements SettingsOptions {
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
      description = "Most work for solving one group of linked conclusions exactly.")
  @Nullable Long budget;

  @Option(
      names = "--approximate",
      negatable = true,
      description =
          "Whether to approximate a group that is over the budget, or refuse it (default: approximate under auto, unless --budget is given).")
  @Nullable Boolean approximate;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description =
          "Stop inference after this long, and leave the rest vacuous (default: no limit).")
  @Nullable Double timeLimit;

  @Override
  public Settings settings() {
    if (timeLimit != null && !(0.001 <= timeLimit && timeLimit <= Duration.ofDays(1).toSeconds())) {
      throw new Misuse(
          "--time-limit must lie between 0.001 and 86400 seconds, but was " + timeLimit + ".");
    }
    try {
      Settings settings =
          Settings.defaults().withMethod(method).withSamples(samples).withSeed(seed);
      settings = budget == null ? settings : settings.withBudget(budget);
      if (timeLimit != null) {
        settings = settings.withTimeLimit(Duration.ofMillis(Math.round(1000 * timeLimit)));
      }
      return approximate == null ? settings : settings.withApproximate(approximate);
    } catch (IllegalArgumentException e) {
      throw new Misuse("--" + e.getMessage() + ".");
    }
  }
}
