package io.credence.aproblog.spi.explain;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explainer;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.explain.Allowance;
import io.credence.aproblog.internal.engine.explain.BestDerivations;
import io.credence.aproblog.internal.engine.explain.EvidenceEffects;
import io.credence.aproblog.internal.engine.explain.Inquiry;
import io.credence.aproblog.internal.engine.explain.ScorecardPoints;
import io.credence.aproblog.internal.engine.explain.UncertaintyShares;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The explainer for either front end, which has only to find an atom by its name. */
public final class Explanations implements Explainer {
  private static final long RULES_FOR_ALL = 500_000;
  private static final long LARGEST_AMONG_ALL = 50_000;
  private static final String APPROXIMATE =
      "This conclusion is approximate. The labels' shares of its uncertainty need exact inference,"
          + " which is over the budget. For those, explain it with fewer facts, or raise the budget.";

  private final Supplier<Function<String, Subject>> subjects;
  private final Supplier<Scenario> scenarios;

  /**
   * An explainer that asks for both anew for each call, since a session may have changed. The
   * function throws an IllegalArgumentException for a name that it does not know.
   */
  public Explanations(Supplier<Function<String, Subject>> subjects, Supplier<Scenario> scenarios) {
    this.subjects = subjects;
    this.scenarios = scenarios;
  }

  /** Explains one atom. A problem that leaves it without an answer is thrown. */
  public static Explanation of(Subject subject, Scenario scenario) {
    Inquiry inquiry = new Inquiry(subject, scenario, new Allowance(Long.MAX_VALUE));
    Explanation found = explain(subject, inquiry);
    if (found.estimate().exact()) {
      return found;
    }
    inquiry.notes.add(APPROXIMATE);
    return new Explanation(
        subject.name(),
        found.estimate(),
        BestDerivations.of(inquiry, true),
        EvidenceEffects.sampled(inquiry),
        List.of(),
        inquiry.notes,
        ScorecardPoints.of(inquiry));
  }

  @Override
  public Explanation explain(String atom) {
    return of(subjects.get().apply(atom), scenarios.get());
  }

  @Override
  public Map<String, Explanation> explainAll(List<String> atoms) {
    Function<String, Subject> finder = subjects.get();
    Allowance allowance = new Allowance(RULES_FOR_ALL);
    Map<String, Explanation> found = new LinkedHashMap<>();
    for (int i = 0; i < atoms.size() && !allowance.isSpent(); i++) {
      try {
        Subject subject = finder.apply(atoms.get(i));
        Inquiry inquiry = new Inquiry(subject, scenarios.get(), allowance);
        if (inquiry.slice.size() > LARGEST_AMONG_ALL) {
          allowance.spend(inquiry.slice.size());
        } else {
          Explanation explanation = explain(subject, inquiry);
          if (explanation.estimate().exact()) {
            found.put(atoms.get(i), explanation);
          } else {
            allowance.spend(RULES_FOR_ALL / 100);
          }
        }
      } catch (IllegalArgumentException | InputException unanswered) {
        allowance.spend(RULES_FOR_ALL / 100);
      }
    }
    return Collections.unmodifiableMap(found);
  }

  /** For an approximate conclusion, only its estimate: the rest takes several more samplings. */
  private static Explanation explain(Subject subject, Inquiry inquiry) {
    Optional<Estimate> concluded =
        subject.concluded().get().filter(each -> each.method() != Method.AUTO);
    if (concluded.isPresent() && !concluded.get().exact()) {
      return approximate(subject, concluded.get());
    }
    Decomposition compiled = inquiry.compile(List.of(inquiry.slice.query), inquiry.slice.evidence);
    Estimate estimate = concluded.orElseGet(() -> estimate(compiled, inquiry.settings));
    if (!estimate.exact()) {
      return approximate(subject, estimate);
    }
    double probability = estimate(compiled, inquiry.atMeans()).mean();
    return new Explanation(
        subject.name(),
        estimate,
        probability > 0 ? BestDerivations.of(inquiry, false) : List.of(),
        EvidenceEffects.of(inquiry, estimate, probability),
        UncertaintyShares.of(inquiry, compiled, estimate),
        inquiry.notes,
        ScorecardPoints.of(inquiry));
  }

  private static Explanation approximate(Subject subject, Estimate estimate) {
    return new Explanation(subject.name(), estimate, List.of(), List.of(), List.of(), List.of());
  }

  private static Estimate estimate(Decomposition compiled, Settings settings) {
    Marginals found = Marginals.of(compiled, settings);
    Estimate estimate = found.estimates().get(0);
    return estimate.method() == Method.AUTO ? found.orThrow().get(0) : estimate;
  }
}
