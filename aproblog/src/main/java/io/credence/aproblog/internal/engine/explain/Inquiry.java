package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** What the parts of one explanation share: circuits, a count of the work, and the notes. */
public final class Inquiry {
  /** Compiling this many of a circuit's terms takes about as long as compiling one rule. */
  private static final int TERMS_PER_RULE = 30;

  private static final double ERRORS = 2.5;

  public final Settings settings;
  public final Slice slice;
  public final List<String> notes = new ArrayList<>();

  private final Allowance overall;
  private final Scenario scenario;
  private long spent;

  public Inquiry(Subject subject, Scenario scenario, Allowance overall) {
    this.scenario = scenario;
    settings = scenario.settings();
    this.overall = overall;
    slice = Slice.of(subject, overall);
  }

  /** The settings that take each label at its mean, exactly. */
  public Settings atMeans() {
    return settings.withMethod(Method.PROBABILITY).withApproximate(false);
  }

  /** Whether a sampled figure is further from 0 than its error, of this variance, accounts for. */
  static boolean standsOut(double figure, double variance) {
    return Math.abs(figure) > ERRORS * Math.sqrt(variance);
  }

  /** The work so far, in rules. */
  long spent() {
    return spent;
  }

  void spend(long rules) {
    spent += rules;
    overall.spend(rules);
  }

  /** The circuits for atoms of the slice, or of a copy of it. */
  public Decomposition compile(List<Atom> queries, Collection<Observation> evidence) {
    Decomposition compiled = scenario.givenOnly(evidence).compile(queries);
    spend(slice.size() + compiled.terms() / TERMS_PER_RULE);
    return compiled;
  }

  /** Each query's probability with the labels at their means; empty if there is a problem. */
  Optional<double[]> probabilities(List<Atom> queries, Collection<Observation> evidence) {
    Marginals answers = Marginals.of(compile(queries, evidence), atMeans());
    return answers.problems().isEmpty()
        ? Optional.of(answers.estimates().stream().mapToDouble(Estimate::mean).toArray())
        : Optional.empty();
  }
}
