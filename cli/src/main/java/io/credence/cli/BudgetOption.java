package io.credence.cli;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import picocli.CommandLine.Option;

/** The one option of inference for a command that takes each label at its mean. */
final class BudgetOption implements SettingsOptions {
  @Option(
      names = "--budget",
      paramLabel = "STEPS",
      description = "Most work for one group of linked atoms (default: ${DEFAULT-VALUE}).")
  long budget = Settings.defaults().budget();

  @Override
  public Settings settings() {
    try {
      return Settings.defaults().withMethod(Method.PROBABILITY).withBudget(budget);
    } catch (IllegalArgumentException e) {
      throw new Misuse("--" + e.getMessage() + ".");
    }
  }
}
