package io.credence.drools.internal.session;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.beta.Opinion;
import io.credence.drools.Evidence;
import io.credence.drools.Uncertain;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.internal.program.GivenLabels;
import io.credence.drools.internal.program.LastLabel;
import io.credence.drools.internal.program.MatchDraft;
import io.credence.drools.internal.program.MatchedProgram;
import io.credence.drools.internal.program.RecursionGuard;
import io.credence.drools.internal.publish.Conclusions;
import io.credence.drools.internal.publish.WatchedTotals;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/**
 * One session's inference: what its translated rules say, and the steps that its scheduler takes.
 */
public final class SessionInference {
  private static final String FROM_OUTSIDE = "a translated rule was fired from outside Credence";
  private static final MatchDraft.Site UNCERTAIN = insertedFacts("Uncertain.of");
  private static final MatchDraft.Site EVIDENCE = insertedFacts("Evidence.of");

  private static final ThreadLocal<@Nullable SessionInference> GROUNDING = new ThreadLocal<>();

  public final MatchedProgram matches = new MatchedProgram();
  public final GivenLabels labels = matches.unknowns.given;
  private final KieBase rules;
  private final KieBaseState shared;
  private final FactStore memory;
  private final Twins twins;
  private final LastLabel lastLabel = new LastLabel();
  private final LateEvents lateEvents = new LateEvents();
  private final SupportFacts support;
  public final Conclusions conclusions;
  public final Failures failures;
  public final RuleClasses classes;
  private final WatchedTotals totals;
  private final PossibleFacts possibleFacts;
  private final RuleFiles files = new RuleFiles();
  private final Queue<Runnable> objectChanges = new ArrayDeque<>(0);

  private Settings settings = Settings.defaults();
  private Engine engine;
  private final DroolsSession session;
  private @Nullable Restart restart;

  private RuleNotes notes;
  private boolean filesChanged;
  private boolean ratesChanged;
  private boolean labelValuesChanged;
  private Set<Problem> labelProblems = Set.of();

  /** The last rule that fired, with its site: a rule fires its matches in a row. */
  private @Nullable Rule lastRule;

  private MatchDraft.Site lastSite = UNCERTAIN;

  private @Nullable Match firing;
  private @Nullable MatchDraft draft;
  private MatchDraft.Site draftSite = UNCERTAIN;

  public SessionInference(DroolsSession session, SupportFacts support) {
    this.session = session;
    this.support = support;
    rules = session.kieBase();
    shared = KieBaseState.of(rules);
    notes = shared.notes(rules);
    matches.setBaseRates(notes.baseRates());
    classes = new RuleClasses(rules);
    engine = new Engine(settings, shared.cache());
    memory = FactStore.visible(session);
    twins = new Twins(session);
    conclusions = new Conclusions(memory, matches, shared.standingProblems());
    failures = new Failures(conclusions.problems);
    totals = new WatchedTotals(rules, memory, matches.totals, conclusions);
    possibleFacts = new PossibleFacts(matches, twins, conclusions);
  }

  private static MatchDraft.Site insertedFacts(String name) {
    return new MatchDraft.Site("", Origin.of(name, Place.of("session")));
  }

  /** The inference whose translated rules this thread is firing. */
  public static SessionInference ofThisThread() {
    return Objects.requireNonNull(GROUNDING.get(), FROM_OUTSIDE);
  }

  /** Sets that, and gives the one before: a label may run another session. */
  public static @Nullable SessionInference forThisThread(@Nullable SessionInference inference) {
    SessionInference before = GROUNDING.get();
    GROUNDING.set(inference);
    return before;
  }

  /** Announces a translated file, for as long as the rule that calls this is in the rule base. */
  public void file(String id, String method, int samples, String seed, int budget) {
    Settings asked =
        Settings.defaults()
            .withMethod(Method.named(method))
            .withSamples(samples)
            .withSeed(Long.parseLong(seed))
            .withBudget(budget);
    files.add(id, asked);
    filesChanged = true;
  }

  /** Gives a file that was just announced a time limit. */
  public void timeLimit(String id, int millis) {
    files.limit(id, millis);
  }

  /** Lets a file that was just announced approximate. */
  public void approximate(String id) {
    files.approximate(id);
  }

  /** Has the conclusions of a type kept in a rule unit's data store too. */
  public void store(Class<?> type, Object dataStore) {
    conclusions.keepIn(type, dataStore);
  }

  /** Checks a type that the translator could not find, and so took to be an ordinary one. */
  public void assumeOrdinary(Class<?> type, String place) {
    if (UncertainFact.class.isAssignableFrom(type)) {
      files.refuse(
          "%s: %s is uncertain, but this file was translated without the one that declares it. Translate them together."
              .formatted(GeneratedNames.decodePlace(place), type.getSimpleName()));
    }
  }

  /** Begins what the firing match says. {@code place} is where the user's rule stands. */
  public MatchDraft match(String place) {
    Rule rule = firing().getRule();
    if (rule != lastRule) {
      lastSite = shared.siteOf(rule, place);
      lastRule = rule;
    }
    return begin(lastSite);
  }

  /** Refuses the executable model, which leaves out a query inside an accumulate in silence. */
  public void accumulatesQuery(String place) {
    Object consequence = DroolsInternals.get(firing().getRule(), "getConsequence");
    if (consequence.getClass().getName().startsWith("org.drools.modelcompiler.")) {
      throw new InputException(
          GeneratedNames.decodePlace(place),
          "Drools' executable model ignores a query inside an accumulate, which is also what an uncertain"
              + " not, exists or forall and any at least become. Write the query's conditions here.");
    }
  }

  /** The firing match is an inserted {@link Uncertain}. */
  public void inserted(Uncertain fact) {
    Opinion opinion = fact.getOpinion();
    UncertainFact head = current(fact.getFact(), UNCERTAIN);
    if (head == null) {
      return;
    }
    MatchDraft cause = begin(UNCERTAIN);
    cause.derive(head);
    cause.labelled = true;
    cause.per(firing());
    cause.opinion(opinion);
  }

  /** The firing match is an inserted {@link Evidence}. */
  public void observed(Evidence fact) {
    boolean value = fact.getValue();
    UncertainFact head = current(fact.getFact(), EVIDENCE);
    if (head == null) {
      return;
    }
    MatchDraft seen = begin(EVIDENCE);
    seen.observe(head, value);
    if (fact.getIfTrue() != null || fact.getIfFalse() != null) {
      seen.labelled = true;
      seen.likelihood(fact.getIfTrue(), fact.getIfFalse());
    }
  }

  /** The firing match is a {@code LabelValue}. */
  public void labelValue(@Nullable String name, @Nullable String label) {
    labels.put(firing(), name, label);
    labelValuesChanged = true;
  }

  /** The fact as the rules know it; null if it has become an orphan, which is then a problem. */
  private @Nullable UncertainFact current(UncertainFact fact, MatchDraft.Site site) {
    try {
      UncertainFact own = classes.current(fact);
      failures.heal(firing());
      return own;
    } catch (IllegalArgumentException otherFields) {
      matches.withdraw(firing());
      failures.orphaned(firing(), fact.getClass(), List.of(site.origin().name()));
      return null;
    }
  }

  private MatchDraft begin(MatchDraft.Site site) {
    draft = new MatchDraft(site, lastLabel, notes.baseRates());
    draftSite = site;
    return draft;
  }

  private Match firing() {
    return Objects.requireNonNull(firing, FROM_OUTSIDE);
  }

  public Settings settings() {
    return settings;
  }

  public Engine engine() {
    return engine;
  }

  public LateEvents lateEvents() {
    return lateEvents;
  }

  /** What takes over a restored session's conclusions. */
  public Restart restart() {
    if (restart == null) {
      restart = new Restart(session, memory, matches, conclusions, totals);
    }
    return restart;
  }

  /** What a snapshot needs besides the facts. */
  public SavedState save() {
    followChangedObjects();
    return new Restart(session, memory, matches, conclusions, totals).save();
  }

  /** Renews the time limit. */
  public void beginFiring() {
    engine.beginFiring();
  }

  /** Notes that the session has ended. */
  public void close() {
    engine.close();
    conclusions.close();
  }

  /** What the rules say of themselves now. Safe on any thread. */
  public RuleNotes notes() {
    return shared.notes(rules);
  }

  public boolean isMatching() {
    return twins.isOpen();
  }

  /** Lets the translated rules match, unless they do already. */
  public void startMatching() {
    if (!twins.isOpen()) {
      notes = notes();
      ratesChanged |= matches.setBaseRates(notes.baseRates());
      twins.open(support.grounder(this));
    }
  }

  /** Takes away all that the translated rules need to match; false if that has been done. */
  public boolean stopMatching() {
    if (!twins.isOpen()) {
      return false;
    }
    twins.close(matches.nodes());
    filesChanged = false;
    files.clear();
    labels.forgetDeclared();
    matches.totals.forgetDeclared();
    return true;
  }

  /** The handles of the facts that only translated rules match. */
  public List<FactHandle> ownFacts() {
    return twins.handles(matches.nodes());
  }

  /** The match whose consequence has begun and not ended, if any. */
  public @Nullable Match firingMatch() {
    return firing;
  }

  public void beginMatch(Match match) {
    firing = match;
  }

  public void endMatch() {
    MatchDraft said = draft;
    draft = null;
    if (firing != null && said != null && !notes.isStray(firing.getRule())) {
      matches.put(firing, said);
    }
    firing = null;
  }

  /**
   * Ends a consequence that was cut short in its label. The failure is null when the application's
   * own handler has swallowed it.
   *
   * @return false if it had not come as far as that
   */
  public boolean spoilLabel(@Nullable Throwable failure) {
    if (draft == null || !draft.labelled) {
      return false;
    }
    draft.fault = failure == null ? null : "computing it threw " + Failures.describe(failure);
    endMatch();
    return true;
  }

  /** Takes back all that the firing match said, and gives the user's rule that it is of. */
  public Origin dropDraft() {
    Match match = firing();
    Origin origin =
        draft != null
            ? draftSite.origin()
            : Origin.of(GeneratedNames.shown(match.getRule().getName()), Place.of("session"));
    firing = null;
    draft = null;
    matches.withdraw(match);
    return origin;
  }

  /** Takes back what a lost match said; false if it was none of ours. */
  public boolean withdraw(Match match) {
    return matches.withdraw(match) || labels.withdraw(match) || failures.heal(match);
  }

  /** False if no uncertain fact has the object in a field. Safe on any thread. */
  public boolean mayHold(@Nullable Object object) {
    return object != null && matches.objects.mayHold(object);
  }

  /** Notes an update or deletion; false if no uncertain fact has the object in a field. */
  public boolean objectChanged(Object object, boolean departed) {
    return matches.objects.holds(object)
        && objectChanges.add(
            departed
                ? () -> matches.objects.objectDeparted(object)
                : () -> matches.objects.objectChanged(object));
  }

  public void followChangedObjects() {
    while (!objectChanges.isEmpty()) {
      objectChanges.remove().run();
    }
  }

  /** Shows uncertain rules which facts are now possible; false if that is as it was. */
  public boolean offerPossibleFacts() {
    boolean changed = filesChanged;
    if (filesChanged) {
      followFiles();
    }
    changed |= possibleFacts.follow();
    if (!changed && restart != null) {
      changed = restart.finish();
      restart = null;
    }
    return changed;
  }

  /** Adopts the settings of the files now present, and chooses their leader. */
  private void followFiles() {
    Settings asked = files.settings();
    filesChanged = false;
    boolean anew = ratesChanged || !asked.equals(settings);
    totals.followRules(anew);
    if (anew) {
      ratesChanged = false;
      boolean inferred = engine.counts().updates() > 0;
      settings = asked;
      engine.close();
      engine = new Engine(asked, shared.cache());
      matches.largestLineage = RecursionGuard.limit(asked.budget());
      conclusions.healAll();
      labelProblems = Set.of();
      if (inferred) {
        matches.nodes().forEach(node -> matches.program.touch(node));
      }
    }
    twins.setLeader(support.leader(files.leader()));
  }

  /** Recomputes what has changed; true if loop-only facts were withdrawn, so that more must go. */
  public boolean infer() {
    followLabelValues();
    if (matches.program.hasChanges() || engine.wasInterrupted()) {
      totals.follow(matches.program.changes());
      engine.update(matches.program, conclusions);
    }
    boolean changed = false;
    for (FactEntry node : conclusions.takeUnsupported()) {
      changed |= twins.withdraw(node);
    }
    return changed;
  }

  public Set<Problem> labelProblems() {
    return labelProblems;
  }

  private void followLabelValues() {
    Set<Problem> standing = matches.unknowns.followGiven();
    if (labelValuesChanged || !standing.equals(labelProblems)) {
      labelValuesChanged = false;
      labelProblems.forEach(conclusions::healed);
      standing.forEach(conclusions::raised);
      labelProblems = standing;
    }
  }

  public void publish() {
    totals.refresh(engine);
    conclusions.publish();
    totals.publish();
    matches.objects.rest();
  }

  /** Call this whenever changes to working memory have passed through the network. */
  public void keepUnmatchedFacts() {
    memory.keepUnmatched();
  }

  public boolean wasInterrupted() {
    return engine.wasInterrupted() || totals.wasInterrupted();
  }
}
