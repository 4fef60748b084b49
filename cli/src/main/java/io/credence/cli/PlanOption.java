package io.credence.cli;

import io.credence.aproblog.ComponentPlan;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The option that shows how inference went about its work. */
final class PlanOption {
  @Option(
      names = "--plan",
      description =
          "Also say how each large group of linked facts was solved, and what a change to it costs.")
  boolean asked;

  /** Prints the plans on standard error, if that was asked for. */
  void print(Supplier<List<ComponentPlan>> plans, Terminal terminal) {
    if (asked) {
      List<ComponentPlan> all = plans.get();
      all.forEach(plan -> terminal.repeat(plan.toString()));
      terminal.repeat(
          all.isEmpty()
              ? "Every group of linked facts is small, and a change solves only its own again."
              : "Any other group of linked facts is small.");
    }
  }
}
