package io.credence.drools.spi.session;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.beta.Label;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.agenda.Scheduler;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.internal.program.TotalMatches;
import io.credence.drools.internal.session.KieBaseState;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.spi.fact.FactAccess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * A view of a live session's ground program, as of the last time that its rules were fired. Read it
 * only while no other thread is firing them. Each rule's {@code match()} names its ordinary facts.
 */
public final class SessionProgram {
  private final SessionInference inference;

  private SessionProgram(SessionInference inference) {
    this.inference = inference;
  }

  /**
   * The session's program.
   *
   * @throws IllegalStateException if the session has no uncertain rules, or has never fired
   */
  public static SessionProgram of(KieSession session) {
    return Scheduler.of(session)
        .map(scheduler -> new SessionProgram(scheduler.inference()))
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "this session has drawn no conclusions. Load a .udrl file, and call fireAllRules() first."));
  }

  /** Whether the session has uncertain rules, and has fired. */
  public static boolean exists(KieSession session) {
    return Scheduler.of(session).isPresent();
  }

  /** The warnings of events that were inserted too late, by the rule that each names. */
  public static Map<String, String> lateEvents(KieSession session) {
    return Scheduler.of(session)
        .map(each -> each.inference().lateEvents().byRule())
        .orElse(Map.of());
  }

  /** The program itself, which must not be changed. */
  public GroundProgram program() {
    return inference.matches.program;
  }

  /** The settings of the session's {@code KieBase}. */
  public Settings settings() {
    return inference.settings();
  }

  /** The program as it stands, to be changed and asked about with the session's caches. */
  public Scenario scenario() {
    return inference.engine().scenario();
  }

  /** How each large component stands solved. */
  public List<ComponentPlan> plans() {
    return inference.engine().plans();
  }

  /** An atom to explain under this name, with the estimate that the session holds for it. */
  public Subject subject(String name, Atom atom) {
    return new Subject(
        name,
        atom,
        program(),
        () -> Optional.ofNullable(FactEntry.of(atom).conclusion).map(UncertainFact::estimate));
  }

  /** The atom of a conclusion or of an equal fact; empty if nothing derives or observes it. */
  public Optional<Atom> atomOf(UncertainFact fact) {
    return Optional.ofNullable(inference.matches.find(inference.classes.current(fact)))
        .map(node -> node);
  }

  /** The base rate that these rules give to the fact's type. */
  public static double baseRate(KieBase rules, UncertainFact fact) {
    return KieBaseState.of(rules).notes(rules).baseRates().of(fact);
  }

  /** The same in this session. */
  public double baseRate(UncertainFact fact) {
    return inference.notes().baseRates().of(fact);
  }

  /** The fact that an atom stands for, without an estimate. The atom must not be auxiliary. */
  public UncertainFact factOf(Atom atom) {
    UncertainFact twin = FactEntry.of(atom).twin;
    return FactAccess.blankCopy(twin);
  }

  /** Every atom that is derived or observed, in no particular order. */
  public List<Atom> atoms() {
    List<Atom> atoms = new ArrayList<>();
    inference.matches.nodes().forEach(node -> atoms.add(node));
    return atoms;
  }

  /**
   * What these values, by the names of their labels, would make of the unknowns.
   *
   * @throws IllegalArgumentException if a name means no label, or a value is bad
   */
  public Map<Unknown, Label> supposedLabels(Map<String, String> values) {
    return inference.matches.unknowns.supposing(values);
  }

  /** The matches of the session's totals. */
  public TotalMatches totals() {
    return inference.matches.totals;
  }

  /** The problems of {@code LabelValue} facts that no unknown shows, such as a misspelt name. */
  public Set<Problem> labelProblems() {
    return inference.labelProblems();
  }

  /** How many circuits the session has compiled. */
  public long compilations() {
    return inference.engine().compilations();
  }
}
