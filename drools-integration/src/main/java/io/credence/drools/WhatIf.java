package io.credence.drools;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Influence;
import io.credence.aproblog.InputException;
import io.credence.aproblog.JointState;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Likelihood;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Influences;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.MostProbable;
import io.credence.drools.internal.program.TotalMatches;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionProgram;
import io.credence.drools.spi.session.SupposedLabels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Questions to a session, under further evidence, other labels or actions. They change nothing in
 * it and fire no rule, so what ordinary rules would do about the answers plays no part. Get one
 * from {@link Credence#whatIf}. Immutable.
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

  private final Map<UncertainFact, Boolean> actions;

  WhatIf(SessionProgram live, List<Evidence> evidence, Map<String, String> labels) {
    this(live, evidence, labels, Map.of());
  }

  private WhatIf(
      SessionProgram live,
      List<Evidence> evidence,
      Map<String, String> labels,
      Map<UncertainFact, Boolean> actions) {
    this.actions = actions;
    this.live = live;
    this.evidence = evidence;
    this.labels = labels;
  }

  /** The same, as if this evidence were inserted too. */
  public WhatIf given(Evidence further) {
    Objects.requireNonNull(further, "further");
    return new WhatIf(
        live, Stream.concat(evidence.stream(), Stream.of(further)).toList(), labels, actions);
  }

  /**
   * The same, with this value in place of whatever value its label has now. Unlike the fact, it may
   * also name a rule whose label reads data, and then stands for all its matches.
   *
   * @throws IllegalArgumentException if it names no label, or its value is bad
   */
  public WhatIf given(LabelValue value) {
    Map<String, String> all = new LinkedHashMap<>(labels);
    all.remove(value.getName());
    all.put(value.getName(), value.getLabel());
    SupposedLabels.in(live, Map.of(value.getName(), value.getLabel()));
    return new WhatIf(live, evidence, all, actions);
  }

  /**
   * The same after an action, which cuts the fact from its causes and fixes it. Unlike evidence,
   * that says nothing of those causes. All evidence, the session's and any that is given here,
   * stays about the world before the action, whose choices are kept.
   *
   * @throws IllegalArgumentException if no rule derives the fact, so that none has been matched
   *     against it, or if it has been set to the other value
   */
  public WhatIf set(UncertainFact fact, boolean value) {
    Map<UncertainFact, Boolean> all = new LinkedHashMap<>(actions);
    if (Boolean.valueOf(!value).equals(all.put(live.factOf(derived(fact)), value))) {
      throw new IllegalArgumentException(
          FactText.atom(fact) + " is set both true and false. Keep one of the two.");
    }
    return new WhatIf(live, evidence, labels, all);
  }

  /**
   * Every total of the rule files, in order of name, with one for each value of its keys.
   *
   * @throws IllegalArgumentException if the rules have no total
   * @throws InputException if an amount is bad, or a total has a problem such as impossible
   *     evidence
   */
  public List<Total> totals() {
    List<String> names = live.totals().names();
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "the rules have no total. Declare one, as in: total \"Loss\" of $amount when ... end.");
    }
    return names.stream().flatMap(name -> totals(name).stream()).toList();
  }

  /**
   * The totals with this name, one for each value of the keys; or the one with this title. It
   * throws as {@link #totals()} does.
   */
  public List<Total> totals(String name) {
    String declared = live.totals().nameIn(name);
    TotalMatches.Sampled found = live.totals().sample(declared, scenario(), () -> false);
    Problem problem = found.problem();
    if (problem != null) {
      throw new InputException(problem.place(), problem.reason());
    }
    return found.totals().stream()
        .filter(total -> name.equals(declared) || name.equals(total.getTitle()))
        .toList();
  }

  /**
   * One total, by its name, or if it has keys by a title such as {@code Defaults("north")}.
   *
   * @throws IllegalArgumentException if there is no such total
   * @throws InputException as {@link #totals()} does
   */
  public Total total(String title) {
    return totals(title).stream()
        .filter(total -> total.getTitle().equals(title))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "total %s has keys. Give them too, or call totals."
                        .formatted(FactText.quote(title))));
  }

  /**
   * Ranks the facts that are linked to a conclusion, by what seeing or setting each would do to it.
   *
   * @throws IllegalArgumentException if no rule derives it, or no linked fact has a type asked for
   * @throws IllegalStateException after {@link #set}
   * @throws InputException if it has a problem
   */
  public Influence influence(UncertainFact conclusion, Influence.Among among) {
    return Influences.of(
        oneWorld("influence"), FactText.atom(conclusion), derived(conclusion), among);
  }

  /**
   * Ranks the facts that a total depends on, by what setting each would do to its mean. The name of
   * a total with keys stands for the sum over them all. It throws as the other does.
   */
  public Influence influence(String total, Influence.Among among) {
    return Influences.of(oneWorld("influence"), total, live.totals().summands(total), among);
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
   * @throws IllegalStateException after {@link #set}
   * @throws InputException if there is a problem, or the facts are too entangled for the budget
   */
  public JointState<UncertainFact> mostProbable() {
    return MostProbable.of(oneWorld("the most probable state"), live.atoms(), PLACE)
        .map(live::factOf);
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
    Scenario scenario = SupposedLabels.in(live, labels);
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
    Map<Atom, Boolean> fixed = new LinkedHashMap<>();
    actions.forEach((fact, value) -> fixed.put(derived(fact), value));
    return scenario.withActions(fixed);
  }

  private Scenario oneWorld(String question) {
    if (!actions.isEmpty()) {
      throw new IllegalStateException(
          question + " cannot be asked after an action. Leave out set.");
    }
    return scenario();
  }

  private Atom derived(UncertainFact fact) {
    String name = FactText.atom(fact);
    return live.atomOf(fact)
        .filter(Atom::isDefined)
        .orElseThrow(
            () ->
                Subject.unknown(
                    name,
                    "no rule derives " + name + " from these facts.",
                    new SessionAtoms(live).names()));
  }

  private Atom atomOf(UncertainFact fact) {
    return live.atomOf(fact).orElseGet(() -> Atom.named(FactText.atom(fact), live.baseRate(fact)));
  }
}
