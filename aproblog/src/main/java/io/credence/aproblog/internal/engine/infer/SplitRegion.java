package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.internal.engine.split.Dependencies.Link;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Splitter;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A region with its queries and evidence, split into components. Immutable. */
public final class SplitRegion {

  /** An observation, and its atom's number in the region. */
  record Seen(int atom, Observation observation) {}

  public final Dependencies dependencies;
  public final boolean[] asked;
  final List<Seen> evidence;

  /** A cycle through negation. If there is one, there is no truth. */
  final List<Link> cycle;

  final @Nullable Truth truth;

  /** Empty if there is a cycle through negation, or if the evidence is plainly impossible. */
  public final List<Component> components;

  /** Whether it is large enough for a junction tree, or is an excerpt of a region that is. */
  final boolean large;

  /** An excerpt is cut out for cases that have all its evidence, so nothing ends a case in it. */
  private final boolean excerpt;

  SplitRegion(Dependencies dependencies, boolean[] asked, List<Seen> evidence) {
    this(dependencies, asked, evidence, false);
  }

  private SplitRegion(
      Dependencies dependencies, boolean[] asked, List<Seen> evidence, boolean excerpt) {
    this.excerpt = excerpt;
    large = excerpt || asked.length >= Planner.FEWEST_ATOMS_IN_A_TREE;
    this.dependencies = dependencies;
    this.asked = asked;
    this.evidence = evidence;
    cycle = dependencies.negativeCycle();
    byte[] observed = new byte[asked.length];
    for (Seen seen : evidence) {
      observed[seen.atom] |= seen.observation.value() ? Truth.TRUE : Truth.FALSE;
    }
    truth = cycle.isEmpty() ? new Truth(dependencies, observed) : null;
    components =
        truth == null || truth.conflict() >= 0
            ? List.of()
            : Splitter.split(dependencies, truth, asked);
  }

  public static SplitRegion of(
      Region region, Predicate<Atom> isAsked, Function<Atom, List<Observation>> observations) {
    boolean[] asked = new boolean[region.atoms().size()];
    List<Seen> evidence = new PagedList<>();
    for (int atom = 0; atom < asked.length; atom++) {
      asked[atom] = isAsked.test(region.atoms().get(atom));
      List<Observation> seen = observations.apply(region.atoms().get(atom));
      for (int i = 0; i < seen.size(); i++) {
        evidence.add(new Seen(atom, seen.get(i)));
      }
    }
    return new SplitRegion(new Dependencies(region), asked, evidence);
  }

  /** The same, as an excerpt of a large region. */
  public SplitRegion asExcerpt() {
    return new SplitRegion(dependencies, asked, evidence, true);
  }

  /** Where the cases of each component end. It takes a pass over the region, so keep the result. */
  Function<Component, Cuts.InShape> cuts() {
    return cutsWith(evidence);
  }

  /** The same for the {@link #joinedByEvidence} components. */
  Function<Component, Cuts.InShape> cutsAcrossEvidence() {
    return cutsWith(List.of());
  }

  private Function<Component, Cuts.InShape> cutsWith(List<Seen> separating) {
    if (excerpt || evidence.isEmpty() || region().rules().size() <= Cuts.MANY) {
      return component -> Cuts.InShape.NONE;
    }
    return new Cuts(dependencies, atomsOf(separating))::in;
  }

  /**
   * The components that a small region would have if observed atoms did not separate them, as far
   * as a rule in them reads such an atom. Given the labels they are independent, but what is seen
   * on one side says something of a label that the other side uses too.
   */
  List<Component> joinedByEvidence() {
    if (large || truth == null || !isEvidenceRead()) {
      return List.of();
    }
    boolean[] open = new boolean[asked.length];
    for (int atom = 0; atom < open.length; atom++) {
      open[atom] = asked[atom] && truth.of(atom) == Truth.OPEN;
    }
    return Splitter.split(dependencies, truth.withoutFolding(), open).stream()
        .filter(component -> component.queries().length > 0 && readsEvidence(component.shape()))
        .toList();
  }

  private boolean isEvidenceRead() {
    BitSet observed = atomsOf(evidence);
    Rows bodies = region().bodies();
    return IntStream.range(0, bodies.size()).anyMatch(k -> observed.get(bodies.at(k) >> 1));
  }

  private static BitSet atomsOf(List<Seen> evidence) {
    BitSet atoms = new BitSet();
    evidence.forEach(seen -> atoms.set(seen.atom));
    return atoms;
  }

  private static boolean readsEvidence(Shape shape) {
    Rows bodies = shape.clauses().bodies();
    return IntStream.range(0, bodies.size())
        .map(k -> shape.role(bodies.at(k) >> 1))
        .anyMatch(role -> role == Truth.TRUE || role == Truth.FALSE);
  }

  public Region region() {
    return dependencies.region();
  }

  public Atom atom(int number) {
    return region().atoms().get(number);
  }

  /** Whether the atom is true in every world that agrees with the evidence. */
  public boolean isPlainlyTrue(int atom) {
    return truth != null && truth.of(atom) == Truth.TRUE;
  }

  /** The same region and evidence, with just this atom asked for. */
  public SplitRegion askingOnly(int atom) {
    boolean[] one = new boolean[asked.length];
    one[atom] = true;
    return new SplitRegion(dependencies, one, evidence);
  }

  public boolean isPlainlyImpossible() {
    return truth != null && truth.conflict() >= 0;
  }

  /** The label for each of the component's slots; null if one of its unknowns is faulty. */
  @SuppressWarnings("ReferenceEquality") // Only a shortcut: reading a label is a miss of the cache.
  static Label @Nullable [] labelsOf(Component component, Function<Unknown, Label> labels) {
    Label[] found = new Label[component.unknowns().size()];
    for (int slot = 0; slot < found.length; slot++) {
      Unknown unknown = component.unknowns().get(slot);
      if (unknown.fault() != null) {
        return null;
      }
      Label label = labels.apply(unknown);
      Label written = unknown.label();
      if (label != written
          && (label.outcomes() != written.outcomes()
              || (written.exhaustive() && !label.exhaustive()))) {
        throw new IllegalArgumentException(
            "%s cannot take the place of %s as the label of %s. Give a label with as many heads, whose probabilities sum to 1 if the old ones did."
                .formatted(label, written, unknown));
      }
      found[slot] = label;
    }
    return found;
  }
}
