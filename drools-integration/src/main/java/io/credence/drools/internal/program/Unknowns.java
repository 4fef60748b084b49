package io.credence.drools.internal.program;

import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.spi.Quantity;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Match;

/**
 * One unknown for each rule, combination of facts that its label reads, and value, while it is in
 * use. The translator tells which facts those are from the text, and may miss some. With the value
 * in the key, a miss never gives one match the probability of another.
 */
public final class Unknowns {

  /** A fact that is told from equal ones, and whose fields may change. */
  private record Identity(@Nullable Object fact) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Identity that && fact == that.fact;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(fact);
    }
  }

  /** A key of {@code per}. Its fields may change, so the group's text is hashed in its place. */
  record Equal(Object key) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Equal that && key.equals(that.key);
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  /** {@code weightless} are the heads of weight 0, which the label leaves out. */
  private record Key(
      MatchDraft.Site site,
      String group,
      List<Object> sources,
      Label label,
      List<Integer> weightless) {
    GivenLabels.Target target() {
      return new GivenLabels.Target(site, group);
    }
  }

  /** An unknown, with the number of groundings that use it. */
  static final class Shared {
    private Key key;
    private final Unknown unknown;
    private int users;

    /** What tells its quantities from all others, once it has had a value with a formula. */
    private Quantity.@Nullable Owner owner;

    /** Its key among the owners. */
    private long twins;

    final MatchGrounding.Parts alone = MatchGrounding.Parts.only(this);

    private Shared(Key key, Unknown unknown) {
      this.key = key;
      this.unknown = unknown;
    }
  }

  public final GivenLabels given = new GivenLabels();

  /** The facts behind each new bad label, as a log may show them, by the reason of its problem. */
  public final Map<String, String> culprits = new HashMap<>(0);

  private final GroundProgram program;
  private final Map<Key, Shared> table = new HashMap<>();

  /** The labels of which some unknown has a new owner, and users that did not match again. */
  private final Set<MatchDraft.Site> reowned = new HashSet<>(0);

  /** The unknowns with an owner, by their names and values. Twins take the keys that follow. */
  private final Map<Long, List<Shared>> owners = new HashMap<>(0);

  /** Hears of each unknown that is given another value from outside. */
  private final Consumer<Set<Unknown>> revalued;

  /** The next match is usually of the same rule, and this spares it a look-up. */
  private @Nullable Shared last;

  Unknowns(GroundProgram program, Consumer<Set<Unknown>> revalued) {
    this.revalued = revalued;
    this.program = program;
  }

  /** A part of a key: a number or the like by its value, and anything else by its identity. */
  static Object source(@Nullable Object fact) {
    return fact != null && FactShape.isValue(fact.getClass()) ? fact : new Identity(fact);
  }

  /**
   * The unknown of the draft's label, at the draft's value; the grounding becomes one of its users.
   * A bad label is never shared, so it stays with the matches that computed it.
   */
  @Nullable Unknown acquire(MatchDraft draft, MatchGrounding grounding) {
    Label label = draft.label;
    Origin origin = draft.labelSite.origin();
    if (label == null) {
      release(grounding);
      if (!draft.labelled) {
        return null;
      }
      String fault = fault(draft, grounding);
      culprits.put(fault, grounding.facts(FactText::forLog));
      return Unknown.faulty(origin.name(), origin, fault);
    }
    if (last != null
        && isPlainly(last.key, draft)
        && (last.owner == null || draft.sources.isEmpty())) {
      return use(last, grounding);
    }
    Key key =
        new Key(draft.labelSite, draft.group, List.copyOf(draft.sources), label, draft.weightless);
    Shared own = grounding.shared();
    Shared shared = table.get(key);
    if (shared == null && own != null && own.users == 1 && differInValueAlone(own.key, key)) {
      // A new value for the same unknown spares the engine a change of structure.
      table.remove(own.key);
      table.put(key, own);
      own.key = key;
      disown(own);
      own.unknown.rename(name(draft));
      revalue(own, grounding.rule == null ? List.of() : List.of(grounding.rule));
      return own.unknown;
    }
    if (shared != null && shared.owner != null && !shared.unknown.name().equals(name(draft))) {
      // Another field of its fact has changed, and its draws follow its name.
      disown(shared);
      shared.unknown.rename(name(draft));
      revalue(shared, List.of());
      if (shared.users > 1) {
        reowned.add(key.site());
      }
    }
    if (shared == null) {
      shared = new Shared(key, new Unknown(name(draft), origin, label));
      table.put(key, shared);
      if (given.hasAny() || label.formula() != null) {
        revalue(shared, List.of());
      }
    }
    last = shared;
    return use(shared, grounding);
  }

  @SuppressWarnings("ReferenceEquality") // Equal objects merely take the longer way.
  private static boolean isPlainly(Key key, MatchDraft draft) {
    return key.label() == draft.label
        && key.site() == draft.labelSite
        && key.group().equals(draft.group)
        && key.sources().equals(draft.sources)
        && key.weightless().equals(draft.weightless);
  }

  private Unknown use(Shared shared, MatchGrounding grounding) {
    shared.users++;
    release(grounding);
    grounding.setShared(shared);
    return shared.unknown;
  }

  /** Gives the unknown the value that the facts give its label, or else the one that is written. */
  private void revalue(Shared shared, List<Rule> users) {
    try {
      program.relabel(shared.unknown, valueOf(shared, Map.of()), users);
    } catch (IllegalArgumentException bad) {
      program.spoil(shared.unknown, String.valueOf(bad.getMessage()), users);
    }
  }

  private Label valueOf(Shared shared, Map<GivenLabels.Target, String> supposed) {
    Label label = given.valueOf(shared.key.target(), shared.key.label(), supposed);
    return label.formula() == null ? label : Quantities.owned(label, ownerOf(shared));
  }

  /** The key selects the draws, so it follows from names and not from the order of the facts. */
  private Quantity.Owner ownerOf(Shared shared) {
    if (shared.owner == null) {
      String name = shared.unknown.name();
      long key = shared.key.label().hashCode();
      key = 31 * key + Fingerprint.of(new String[] {shared.key.site().packageName(), name});
      List<Shared> twins = owners.computeIfAbsent(key, first -> new ArrayList<>(1));
      shared.twins = key;
      shared.owner = Quantities.owner(shared.key.site().origin(), name, key + twins.size());
      twins.add(shared);
    }
    return shared.owner;
  }

  /** The last twin fills the gap, so that the keys in use are those of a fresh session. */
  private void disown(Shared shared) {
    if (shared.owner != null) {
      List<Shared> twins = Objects.requireNonNull(owners.get(shared.twins));
      Shared moved = twins.remove(twins.size() - 1);
      if (moved != shared) {
        twins.set((int) (shared.owner.key() - shared.twins), moved);
        moved.owner =
            Quantities.owner(moved.key.site().origin(), moved.unknown.name(), shared.owner.key());
        reowned.add(moved.key.site());
      } else if (twins.isEmpty()) {
        owners.remove(shared.twins);
      }
      shared.owner = null;
    }
  }

  /** Follows the facts that give labels values, and gives the problems that are theirs alone. */
  public Set<Problem> followGiven() {
    Set<MatchDraft.Site> sites = new HashSet<>(given.takeChanges());
    sites.addAll(reowned);
    reowned.clear();
    boolean all = given.takeRelearned();
    if (all || !sites.isEmpty()) {
      Map<Unknown, List<Rule>> users = new HashMap<>();
      List<Shared> changed = at(site -> all || sites.contains(site)).toList();
      changed.forEach(shared -> users.put(shared.unknown, new ArrayList<>()));
      for (Rule rule : program.rules()) {
        List<Rule> own = users.get(rule.unknown());
        if (own != null) {
          own.add(rule);
        }
      }
      changed.forEach(shared -> revalue(shared, users.getOrDefault(shared.unknown, List.of())));
      revalued.accept(users.keySet());
    }
    return given.problems(
        target ->
            at(target.site()::equals)
                .anyMatch(
                    shared ->
                        shared.key.target().equals(target) || shared.unknown.fault() != null));
  }

  /**
   * The values that these texts would give, by the names of their labels. Nothing is changed.
   *
   * @throws IllegalArgumentException if a name means no label, or a value is bad
   */
  public Map<Unknown, Label> supposing(Map<String, String> texts) {
    Map<GivenLabels.Target, String> supposed = new HashMap<>();
    texts.forEach((name, text) -> supposed.put(given.targetOf(name.strip()), text));
    supposed.forEach((target, text) -> GivenLabels.read(target, Set.of(text), null));
    Set<MatchDraft.Site> sites = new HashSet<>();
    supposed.keySet().forEach(target -> sites.add(target.site()));
    Map<Unknown, Label> values = new HashMap<>();
    Map<Quantity.Owner, Quantity> quantities = new HashMap<>();
    for (Shared shared : at(sites::contains).toList()) {
      Label label = valueOf(shared, supposed);
      if (Quantities.kindOf(label) == Quantity.Kind.SHARE) {
        values.put(shared.unknown, label);
      } else {
        quantities.put(ownerOf(shared), Quantities.of(label).get(0));
      }
    }
    for (Rule rule : quantities.isEmpty() ? List.<Rule>of() : program.rules()) {
      Unknown made = rule.unknown();
      if (made != null && made.fault() == null && !values.containsKey(made)) {
        Label label =
            Quantities.substituted(made.label(), old -> quantities.getOrDefault(old.owner(), old));
        if (!label.equals(made.label())) {
          values.put(made, label);
        }
      }
    }
    return values;
  }

  private Stream<Shared> at(Predicate<MatchDraft.Site> sites) {
    return table.values().stream().filter(shared -> sites.test(shared.key.site()));
  }

  private static boolean differInValueAlone(Key one, Key other) {
    return one.group().equals(other.group())
        && one.sources().equals(other.sources())
        && one.weightless().equals(other.weightless());
  }

  void release(MatchGrounding grounding) {
    Shared shared = grounding.shared();
    grounding.setShared(null);
    if (shared != null && --shared.users == 0) {
      table.remove(shared.key);
      last = null;
      disown(shared);
    }
  }

  /** The rule's name, with the label's keys or else the facts that it reads. */
  private static String name(MatchDraft draft) {
    if (!draft.group.isEmpty()) {
      return new GivenLabels.Target(draft.labelSite, draft.group).name();
    }
    String rule = draft.labelSite.origin().name();
    StringJoiner name = new StringJoiner(", ", rule + " for ", "").setEmptyValue(rule);
    for (Object source : draft.sources) {
      Object fact = source instanceof Identity identity ? identity.fact : source;
      // An inserted Uncertain is told apart by its match, and named after its fact.
      name.add(FactText.of(fact instanceof Match ? draft.heads.get(0) : fact));
    }
    return name.toString();
  }

  /** What is wrong with the label of a draft that has none. */
  static String fault(MatchDraft draft, MatchGrounding grounding) {
    String facts = grounding.toString();
    String cause = draft.fault == null ? "it could not be computed" : draft.fault.strip();
    return "rule %1$s has a bad %2$s%3$s: %4$s%5$s Correct the facts or globals that the %2$s reads."
        .formatted(
            FactText.quote(draft.site.origin().name()),
            draft.conditions.lacksCount()
                ? "count"
                : draft.observed.isEmpty() ? "label" : "likelihood",
            facts.isEmpty() ? "" : " for " + facts,
            cause,
            cause.endsWith(".") ? "" : ".");
  }
}
