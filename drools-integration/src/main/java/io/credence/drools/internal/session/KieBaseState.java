package io.credence.drools.internal.session;

import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.inference.InferenceCache;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.program.MatchDraft;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.event.kiebase.KieBaseEventListener;

/**
 * What the sessions of one {@code KieBase} share. Being a listener is also the one public way to be
 * held by a {@code KieBase}, and so to be freed with it.
 */
public final class KieBaseState extends DefaultKieBaseEventListener {
  /** Past this many, the sites are forgotten: old versions of a rule base leave theirs behind. */
  private static final int MOST_SITES = 50_000;

  private static final Object CREATION = new Object();

  private final InferenceCache cache = new InferenceCache();
  private final LongAdder standingProblems = new LongAdder();
  private final Map<List<String>, MatchDraft.Site> sites = new ConcurrentHashMap<>();

  private volatile @Nullable RuleNotes notes;

  private KieBaseState() {}

  /** What the rules that the base has now say of themselves. */
  public RuleNotes notes(KieBase base) {
    RuleNotes known = notes;
    if (known == null) {
      known = new RuleNotes(base);
      notes = known;
    }
    return known;
  }

  @Override
  public void afterRuleAdded(AfterRuleAddedEvent event) {
    notes = null;
  }

  @Override
  public void afterRuleRemoved(AfterRuleRemovedEvent event) {
    notes = null;
  }

  /** The state of this rule base, which is made on first use. Safe on any thread. */
  public static KieBaseState of(KieBase base) {
    KieBaseState state = find(base);
    if (state != null) {
      return state;
    }
    synchronized (CREATION) {
      state = find(base);
      if (state == null) {
        state = new KieBaseState();
        base.addEventListener(state);
      }
      return state;
    }
  }

  private static @Nullable KieBaseState find(KieBase base) {
    for (KieBaseEventListener listener : base.getKieBaseEventListeners()) {
      if (listener instanceof KieBaseState state) {
        return state;
      }
    }
    return null;
  }

  /** The circuits, draws and results that its sessions have needed, with their counts. */
  public InferenceCache cache() {
    return cache;
  }

  /** How many problems stand in the sessions that have not been disposed of. */
  public LongAdder standingProblems() {
    return standingProblems;
  }

  /** The site of a translated rule. {@code place} is where the user's rule stands. */
  MatchDraft.Site siteOf(Rule rule, String place) {
    List<String> key = List.of(rule.getPackageName(), rule.getName(), place);
    MatchDraft.Site site = sites.get(key);
    if (site == null) {
      if (sites.size() > MOST_SITES) {
        sites.clear();
      }
      Origin origin =
          Origin.of(GeneratedNames.shown(rule.getName()), GeneratedNames.decodePlace(place));
      site = sites.computeIfAbsent(key, same -> new MatchDraft.Site(rule.getPackageName(), origin));
    }
    return site;
  }
}
