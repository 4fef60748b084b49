package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.EvidenceLikelihood;
import io.credence.aproblog.spi.query.Marginals;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Compiles the evidence of one case after another, with one store of circuits. */
final class EvidenceCompiler {
  private static final int MOST_CONFLICTS_TRACED = 100;

  private final Settings settings;
  private final Scenario scenario;
  private final Map<CasePattern, CasePattern> known = new HashMap<>();
  private int conflictsTraced;

  /** Of the settings, only the budget matters. */
  EvidenceCompiler(Settings settings) {
    this.settings = settings.withMethod(Method.PROBABILITY).withApproximate(false);
    scenario = Scenario.of(this.settings);
  }

  /** The patterns whose product is the evidence's probability; empty if that is 0. */
  Optional<List<CasePattern>> patterns(Collection<Observation> evidence) {
    return EvidenceLikelihood.factors(scenario.givenOnly(evidence).compile(List.of()))
        .map(factors -> factors.stream().map(this::pattern).toList());
  }

  private CasePattern pattern(EvidenceLikelihood.Factor factor) {
    List<Parameter> parameters = factor.unknowns().stream().map(Parameter::of).toList();
    return known.computeIfAbsent(new CasePattern(factor.circuit(), parameters), same -> same);
  }

  /** Why the evidence is impossible. */
  String conflict(Collection<Observation> evidence) {
    if (conflictsTraced++ < MOST_CONFLICTS_TRACED) {
      Decomposition compiled = scenario.givenOnly(evidence).compile(List.of());
      for (Problem problem : Marginals.of(compiled, settings).problems()) {
        if (problem.kind() == Problem.Kind.IMPOSSIBLE_EVIDENCE) {
          return "the rules do not allow its values for "
              + String.join(", ", new TreeSet<>(problem.atoms()))
              + ".";
        }
      }
    }
    return "the rules do not allow its values.";
  }
}
