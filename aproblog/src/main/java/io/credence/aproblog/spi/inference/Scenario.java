package io.credence.aproblog.spi.inference;

import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.infer.CircuitCache;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.ProgramCopy;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.TwinProgram;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entry for every question: a ground program with further evidence, added rules, actions and
 * other labels. The program is the one that holds the atoms asked about. It is only read, and
 * nothing else may use it meanwhile. Immutable; scenarios that are derived from one another share
 * their circuits.
 *
 * <p>A question takes it in one of two forms: as a {@link #copy} to work on, or {@link #compile}d.
 */
public final class Scenario {
  /** The changed program, and its atoms for those that were asked about. */
  public record Copy(GroundProgram program, List<Atom> asked) {}

  private final Settings settings;
  private final InferenceCache cache;
  private final boolean lasting;
  private final CircuitCache circuits;

  /** What stands in the place of the program's own evidence, if anything does. */
  private @Nullable List<Observation> instead;

  private List<Observation> evidence = List.of();
  private List<Rule> rules = List.of();
  private Map<Unknown, Label> labels = Map.of();
  private Map<Unknown, Unknown> replaced = Map.of();
  private Map<Atom, Boolean> actions = Map.of();

  Scenario(Settings settings, InferenceCache cache, boolean lasting) {
    this.settings = settings;
    this.cache = cache;
    this.lasting = lasting;
    circuits = new CircuitCache(cache.storesFor(settings).circuits(), true);
  }

  private Scenario(Scenario base) {
    settings = base.settings;
    cache = base.cache;
    lasting = base.lasting;
    circuits = base.circuits;
    instead = base.instead;
    evidence = base.evidence;
    rules = base.rules;
    labels = base.labels;
    replaced = base.replaced;
    actions = base.actions;
  }

  /** A program as it stands, with caches of its own. A session's comes from its {@link Engine}. */
  public static Scenario of(Settings settings) {
    return new Scenario(settings, new InferenceCache(), false);
  }

  public Settings settings() {
    return settings;
  }

  /** The circuits that scenarios of this program share. */
  public CircuitCache circuits() {
    return circuits;
  }

  /** With no changes, for a {@link #copy}, in which they have been made. */
  public Scenario unchanged() {
    return new Scenario(settings, cache, lasting);
  }

  /**
   * With these atoms cut from their rules and fixed, in place of any earlier actions. All the
   * evidence stays about the world before the actions, and all that is asked is about that after.
   */
  public Scenario withActions(Map<Atom, Boolean> fixed) {
    Scenario next = new Scenario(this);
    next.actions = new LinkedHashMap<>(fixed);
    return next;
  }

  /** With further evidence. */
  public Scenario given(Observation further) {
    Scenario next = new Scenario(this);
    next.evidence = Stream.concat(evidence.stream(), Stream.of(further)).toList();
    return next;
  }

  /** With exactly this evidence, and none of the program's own. */
  public Scenario givenOnly(Collection<Observation> all) {
    Scenario next = new Scenario(this);
    next.instead = List.copyOf(all);
    next.evidence = List.of();
    return next;
  }

  /** With further rules, which are in no program. Their atoms may be the program's, or new. */
  public Scenario withRules(List<Rule> further) {
    Scenario next = new Scenario(this);
    next.rules = Stream.concat(rules.stream(), further.stream()).toList();
    return next;
  }

  /** With other values for some unknowns. */
  public Scenario withLabels(Map<Unknown, Label> others) {
    Scenario next = new Scenario(this);
    next.labels = new HashMap<>(labels);
    next.labels.putAll(others);
    return next;
  }

  /** With other unknowns in the place of some, so that several can become one. */
  public Scenario withUnknowns(Map<Unknown, Unknown> others) {
    Scenario next = new Scenario(this);
    next.replaced = new HashMap<>(replaced);
    next.replaced.putAll(others);
    return next;
  }

  /**
   * A new program with the changes made, of all that is linked to these atoms or to the changes. It
   * keeps what only reads them, and its queries, so that an engine treats it as it does the
   * original.
   */
  public Copy copy(List<Atom> asked) {
    Map<Unknown, Unknown> changed = new HashMap<>(replaced);
    labels.forEach((old, label) -> changed.put(old, new Unknown(old.name(), old.origin(), label)));
    ProgramCopy copy = ProgramCopy.with(old -> changed.getOrDefault(old, old));
    List<Atom> linked = linkedTo(asked);
    for (Atom atom : linked) {
      Atom own = copy.of(atom);
      if (atom.isQueried()) {
        copy.program().query(own);
      }
    }
    rules.forEach(copy::add);
    evidenceAmong(linked).forEach(seen -> copy.program().add(copy.of(seen)));
    List<Atom> own = asked.stream().map(copy::of).toList();
    own.forEach(copy.program()::query);
    return actions.isEmpty() ? new Copy(copy.program(), own) : afterActions(copy, own, linked);
  }

  private Copy afterActions(ProgramCopy copy, List<Atom> asked, List<Atom> linked) {
    Map<Atom, Boolean> fixed = new LinkedHashMap<>();
    actions.forEach((atom, value) -> fixed.put(copy.of(atom), value));
    List<Atom> all =
        Stream.concat(asked.stream(), linked.stream().filter(Atom::isQueried).map(copy::of))
            .toList();
    TwinProgram twin = new TwinProgram(all, copy.program().observations(), fixed);
    twin.asked.forEach(twin.program()::query);
    return new Copy(twin.program(), twin.asked.subList(0, asked.size()));
  }

  /** The components and circuits for these atoms and the evidence. Other labels need no copy. */
  public Decomposition compile(List<Atom> asked) {
    if (!rules.isEmpty()
        || !actions.isEmpty()
        || !replaced.isEmpty()
        || labels.keySet().stream().anyMatch(old -> old.fault() != null)) {
      Copy copy = copy(asked);
      return Decomposition.of(
          copy.asked, copy.program.observations(), circuits, settings.approximate());
    }
    List<Observation> all = evidenceAmong(instead == null ? linkedTo(asked) : List.of());
    return Decomposition.of(asked, all, circuits, settings.approximate())
        .relabelled(
            labels.isEmpty() ? Unknown::label : each -> labels.getOrDefault(each, each.label()));
  }

  /** A new engine for a copy, which works as the original's does and shares its caches. */
  public Engine engine() {
    return new Engine(settings, cache, lasting);
  }

  private List<Atom> linkedTo(List<Atom> asked) {
    List<Atom> seeds = new ArrayList<>(asked);
    evidenceAmong(List.of()).forEach(seen -> seeds.add(seen.atom()));
    for (Rule rule : rules) {
      Stream.of(rule.heads(), rule.positive(), rule.negative())
          .flatMap(Arrays::stream)
          .forEach(seeds::add);
    }
    List<Atom> linked = new ArrayList<>();
    Regions.around(seeds, (region, visited) -> linked.addAll(region.atoms()));
    return linked;
  }

  private List<Observation> evidenceAmong(List<Atom> atoms) {
    List<Observation> all = new ArrayList<>();
    if (instead == null) {
      atoms.forEach(atom -> all.addAll(atom.observations()));
    } else {
      all.addAll(instead);
    }
    all.addAll(evidence);
    return all;
  }
}
