package io.credence.aproblog.spi.query;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.infer.Solution;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.aproblog.spi.inference.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An estimate for each atom that was asked for, in order; vacuous where a problem affects it. */
public record Marginals(List<Estimate> estimates, List<Problem> problems) {
  /** What an engine would conclude of the changed program. */
  public static Marginals of(Scenario scenario, List<Atom> asked) {
    return of(scenario, scenario.copy(asked));
  }

  /** The same for a new copy of the scenario. */
  static Marginals of(Scenario scenario, Scenario.Copy copy) {
    Map<Atom, Estimate> estimates = new HashMap<>();
    List<Problem> problems = new ArrayList<>();
    scenario
        .engine()
        .update(
            copy.program(),
            new Engine.Listener() {
              @Override
              public void concluded(Atom atom, Estimate estimate) {
                estimates.put(atom, estimate);
              }

              @Override
              public void raised(Problem problem) {
                problems.add(problem);
              }
            });
    return new Marginals(
        copy.asked().stream().map(atom -> Objects.requireNonNull(estimates.get(atom))).toList(),
        problems);
  }

  /** The same from circuits that are at hand, by any method. The settings' budget plays no part. */
  public static Marginals of(Decomposition compiled, Settings settings) {
    Evaluator evaluator = new Evaluator(settings);
    List<Solution> solutions =
        compiled.regions().stream().map(split -> compiled.solve(split, evaluator)).toList();
    return new Marginals(
        compiled.addresses().stream().map(at -> solutions.get(at.region()).of(at.atom())).toList(),
        solutions.stream().flatMap(solution -> solution.problems.stream()).distinct().toList());
  }

  /**
   * The estimates.
   *
   * @throws InputException for the first problem, if there is one
   */
  public List<Estimate> orThrow() {
    if (!problems.isEmpty()) {
      throw Decomposition.refusal(problems.get(0));
    }
    return estimates;
  }
}
