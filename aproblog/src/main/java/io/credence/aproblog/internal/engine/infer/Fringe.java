package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.engine.approximate.Approximation;
import io.credence.aproblog.internal.engine.approximate.Entangled;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Atoms that rules tie together outside the approximated components. If they only read one such
 * component, and have no evidence, they change nothing in it, and its samples can answer them.
 */
final class Fringe {
  /** The label of the fact that stands in for an atom whose samples are kept. It is never read. */
  private static final Unknown GIVEN =
      new Unknown("given", Origin.of("given", Place.of("inference")), Label.of(0.5));

  /** The atoms outside the components; all of them, unless it proved not to be answerable. */
  final Set<Atom> own = new LinkedHashSet<>();

  private final Map<Atom, Approximation> members;
  private final Set<Atom> read = new LinkedHashSet<>();
  private final Set<Rule> rules = new LinkedHashSet<>();
  private @Nullable Approximation source;
  private boolean answerable = true;

  /**
   * The fringe of an atom that is neither settled nor among the components' {@code members}. One
   * that has a {@code barred} atom cannot be answered.
   */
  Fringe(Atom start, Map<Atom, Approximation> members, Predicate<Atom> barred) {
    this.members = members;
    own.add(start);
    Deque<Atom> waiting = new ArrayDeque<>(own);
    while (!waiting.isEmpty() && answerable) {
      Atom atom = waiting.pop();
      answerable = atom.observations().isEmpty() && !barred.test(atom);
      for (Rule rule : answerable ? atom.rules() : List.<Rule>of()) {
        answerable &= Arrays.stream(rule.heads()).noneMatch(members::containsKey);
        for (Atom next : take(rule)) {
          if (members.containsKey(next)) {
            read.add(next);
          } else if (own.add(next)) {
            waiting.add(next);
          }
        }
      }
    }
  }

  /** A summary for each of its atoms that is queried; empty if its region must be solved. */
  Optional<Map<Atom, Summary>> answer() {
    if (!answerable || read.isEmpty()) {
      return Optional.empty();
    }
    includeAncestors();
    Approximation approximation = source;
    if (!answerable || approximation == null) {
      return Optional.empty();
    }
    List<Atom> atoms = new ArrayList<>(own);
    atoms.addAll(read);
    SplitRegion split =
        SplitRegion.of(
            Regions.of(atoms, List.copyOf(rules)),
            atom -> own.contains(atom) && atom.isQueried(),
            atom -> List.of());
    if (!Problems.badLabels(split).isEmpty()) {
      return Optional.empty();
    }
    Map<Atom, Summary> found = new LinkedHashMap<>();
    for (Component component : split.components) {
      Label[] labels = SplitRegion.labelsOf(component, Unknown::label);
      // A part that reads no member would be a component of its own, and be solved exactly.
      boolean joins = Arrays.stream(component.atoms()).anyMatch(atom -> atom >= own.size());
      Optional<Summary[]> summaries =
          labels == null || !joins
              ? Optional.empty()
              : approximation.answer(new Entangled(split.region(), component, labels));
      for (int i = 0; summaries.isPresent() && i < component.queries().length; i++) {
        found.put(split.atom(component.queries()[i]), summaries.get()[i]);
      }
    }
    boolean complete =
        split.cycle.isEmpty()
            && own.stream().allMatch(atom -> !atom.isQueried() || found.containsKey(atom));
    return complete ? Optional.of(found) : Optional.empty();
  }

  /** Goes up from the members that it reads, as far as those whose samples are kept. */
  private void includeAncestors() {
    Deque<Atom> waiting = new ArrayDeque<>(read);
    while (!waiting.isEmpty() && answerable) {
      Atom atom = waiting.pop();
      Approximation approximation = members.get(atom);
      source = source == null ? approximation : source;
      if (approximation == null || approximation != source || !atom.observations().isEmpty()) {
        answerable = false;
      } else if (approximation.knows(atom)) {
        rules.add(
            new Rule(new Atom[] {atom}, Rule.NO_ATOMS, Rule.NO_ATOMS, GIVEN, GIVEN.origin(), null));
      } else {
        for (Rule rule : atom.definitions()) {
          take(rule).stream().filter(read::add).forEach(waiting::add);
        }
      }
    }
  }

  /** Takes in a rule, if it could fire, and the first time gives its atoms that are not settled. */
  private List<Atom> take(Rule rule) {
    List<Atom> atoms = new ArrayList<>();
    if (rule.needsWhatIsFalse() || rules.add(rule)) {
      for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
        Arrays.stream(side).filter(atom -> !atom.isSettled()).forEach(atoms::add);
      }
    }
    return atoms;
  }
}
