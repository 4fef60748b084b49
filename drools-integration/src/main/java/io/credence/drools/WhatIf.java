package io.credence.drools;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.InputException;
import io.credence.aproblog.JointState;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Likelihood;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.MostProbable;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Questions to a session, under further evidence or other labels. They change nothing in it and
 * fire no rule, so what ordinary rules would do about the answers plays no part. Get one from
 * {@link Credence#whatIf}. Immutable.
 *
 * <p>Each answer is as of the session's last {@code fireAllRules()}. While another thread is firing
 * the rules, ask inside {@code session.submit}.
 */
public final class WhatIf {

  /**
   * What the session would hold.
   *
   * @param conclusions new facts that no session holds, in no particular order. As in a session,
   *     those of probability 0 are missing, and those that a problem affects are vacuous.
   */
  public record Answer(List<UncertainFact> conclusions, List<Problem> problems) {
    /** Copies the lists. */
    public Answer {
      conclusions = List.copyOf(conclusions);
      problems = List.copyOf(problems);
    }
  }

  private static final Place PLACE = Place.of("what-if");
  private static final Origin SUPPOSED = Origin.of("Evidence.of", PLACE);

  private final SessionProgram live;
  private final List<Evidence> evidence;
  private final Map<String, String> labels;

  WhatIf(SessionProgram live, List<Evidence> evidence, Map<String, String> labels) {
    this.live = live;
    this.evidence = evidence;
    this.labels = labels;
  }

  /** The same, as if this evidence were inserted too. */
  public WhatIf given(Evidence further) {
    Objects.requireNonNull(further, "further");
    return new WhatIf(live, Stream.concat(evidence.stream(), Stream.of(further)).toList(), labels);
  }

  /**
   * The same, with this value in place of whatever value its label has now.
   *
   * @throws IllegalArgumentException if it names no label, or its value is bad
   */
  public WhatIf given(LabelValue value) {
    Map<String, String> all = new LinkedHashMap<>(labels);
    all.remove(value.getName());
    all.put(value.getName(), value.getLabel());
    live.supposedLabels(Map.of(value.getName(), value.getLabel()));
    return new WhatIf(live, evidence, all);
  }

  /** All the conclusions. */
  public Answer infer() {
    List<Atom> atoms = live.atoms();
    Marginals inferred = Marginals.of(scenario(), atoms);
    List<UncertainFact> conclusions = new ArrayList<>();
    for (int i = 0; i < atoms.size(); i++) {
      if (inferred.estimates().get(i).mean() > 0) {
        UncertainFact fact = live.factOf(atoms.get(i));
        FactAccess.setEstimate(fact, inferred.estimates().get(i));
        conclusions.add(fact);
      }
    }
    return new Answer(
        conclusions,
        Stream.concat(
                inferred.problems().stream(), live.labelProblems().stream().filter(this::outlasts))
            .toList());
  }

  /**
   * One fact's estimate, which is 0 if nothing derives it. Only what is linked to the fact or to
   * the further evidence is computed.
   *
   * @throws InputException if that has a problem, such as impossible evidence
   */
  public Estimate estimate(UncertainFact fact) {
    return Marginals.of(scenario(), List.of(atomOf(fact))).orThrow().get(0);
  }

  /**
   * The most probable joint state of all the uncertain facts that some rule derives. The facts in
   * it only name them, and have no probability of their own.
   *
   * @throws InputException if there is a problem, or the facts are too entangled for the budget
   */
  public JointState<UncertainFact> mostProbable() {
    return MostProbable.of(scenario(), live.atoms(), PLACE).map(live::factOf);
  }

  /**
   * Whether a problem of the session's label values is about none that is supposed to be another.
   */
  private boolean outlasts(Problem problem) {
    String own = problem.rules().get(0);
    return labels.keySet().stream()
        .map(String::strip)
        .noneMatch(name -> name.equals(own) || name.endsWith("." + own));
  }

  private Scenario scenario() {
    Scenario scenario = live.scenario().withLabels(live.supposedLabels(labels));
    for (Evidence each : evidence) {
      Atom atom = atomOf(each.getFact());
      Double ifTrue = each.getIfTrue();
      Double ifFalse = each.getIfFalse();
      if (ifTrue != null && ifFalse != null) {
        Likelihood.Report report = new Likelihood(ifTrue, ifFalse).of(atom, true, SUPPOSED, each);
        scenario = scenario.withRules(report.rules()).given(report.observation());
      } else {
        scenario = scenario.given(new Observation(atom, each.getValue(), SUPPOSED, each));
      }
    }
    return scenario;
  }

  private Atom atomOf(UncertainFact fact) {
    return live.atomOf(fact)
        .orElseGet(() -> Atom.named(FactText.atom(fact), FactShape.of(fact).baseRate()));
  }
}
