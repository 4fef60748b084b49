package io.credence.aproblog.spi.query;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.infer.Deadline;
import io.credence.aproblog.internal.engine.infer.Problems;
import io.credence.aproblog.internal.engine.total.Addend;
import io.credence.aproblog.internal.engine.total.NoWorldsException;
import io.credence.aproblog.internal.engine.total.TotalSampler;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Phrases;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.inference.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The distributions of some sums, in order; or else none, and the problem. Each mean comes from the
 * marginals, and all else from sampled worlds.
 */
public record Totals(List<Distribution> distributions, @Nullable Problem problem) {

  /**
   * Samples the sums together.
   *
   * @param origin where they are written
   * @param halted says whether to stop
   */
  public static Totals of(
      Scenario scenario, List<List<Summand>> sums, Origin origin, BooleanSupplier halted) {
    Settings settings = scenario.settings();
    List<Summand> all = sums.stream().flatMap(List::stream).toList();
    try (Deadline deadline = new Deadline(settings.timeLimit().orElse(null), 0, halted)) {
      Scenario.Copy copy = copy(scenario, all);
      Marginals marginals = Marginals.of(scenario, copy);
      // Entanglement that comes from asking for every match at once is no bar to sampling.
      Problem fault =
          marginals.problems().stream()
              .filter(each -> each.kind() != Problem.Kind.OVER_BUDGET)
              .findFirst()
              .orElse(deadline.reasonToStop());
      List<Addend> addends = new ArrayList<>(all.size());
      for (int sum = 0; sum < sums.size(); sum++) {
        for (Summand summand : sums.get(sum)) {
          Estimate estimate = marginals.estimates().get(addends.size());
          boolean vacuous = estimate.method() == Method.AUTO;
          if (vacuous && fault != null) {
            return new Totals(List.of(), fault);
          }
          addends.add(
              new Addend(
                  sum,
                  summand.amount(),
                  copy.asked().get(addends.size()),
                  vacuous ? null : estimate,
                  () -> describe(summand.condition())));
        }
      }
      return new Totals(
          TotalSampler.of(
              addends,
              sums.size(),
              List.copyOf(copy.program().observations()),
              settings,
              scenario.circuits()),
          null);
    } catch (StepBudget.Interrupted stop) {
      return new Totals(List.of(), Problems.of(stop));
    } catch (NoWorldsException none) {
      String reason =
          "total \"%s\" cannot be sampled: %s".formatted(origin.name(), none.getMessage());
      return new Totals(
          List.of(),
          new Problem(none.kind(), origin.place(), reason, List.of(origin.name()), List.of()));
    }
  }

  /**
   * The distributions.
   *
   * @throws InputException if there is a problem
   */
  public List<Distribution> orThrow() {
    if (problem != null) {
      throw new InputException(problem.place(), problem.reason());
    }
    return distributions;
  }

  /** The changed program, asked for an atom that holds where each summand counts. */
  static Scenario.Copy copy(Scenario scenario, List<Summand> summands) {
    List<Rule> rules = new ArrayList<>();
    List<Atom> asked = new ArrayList<>(summands.size());
    for (Summand summand : summands) {
      Rule condition = summand.condition();
      boolean plain = condition.positive().length == 1 && condition.negative().length == 0;
      rules.addAll(summand.auxiliary());
      rules.addAll(plain ? List.of() : List.of(condition));
      asked.add(plain ? condition.positive()[0] : condition.heads()[0]);
    }
    return scenario.withRules(rules).copy(asked);
  }

  /** The uncertain facts of a match, and then its ordinary ones. */
  private static String describe(Rule condition) {
    List<String> parts = new ArrayList<>();
    for (boolean holds : new boolean[] {true, false}) {
      for (Atom atom : holds ? condition.positive() : condition.negative()) {
        if (!atom.isAuxiliary()) {
          parts.add(Phrases.literal(atom, holds));
        }
      }
    }
    parts.add(Objects.toString(condition.match(), ""));
    parts.removeIf(String::isEmpty);
    return parts.isEmpty() ? condition.origin().name() : String.join(", ", parts);
  }
}
