package io.credence.aproblog;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The conclusions of a program, in the order of its queries, or what stood in their way. Immutable.
 */
public final class Results {
  private final List<Term> atoms;
  private final Set<String> observed;
  private final List<Conclusion> conclusions;
  private final List<String> unanswered = new ArrayList<>();
  private final List<Problem> problems;
  private final List<String> warnings;
  private final List<ComponentPlan> plans;

  /** By each atom's text and by its term. Made on first use; threads that race make equal maps. */
  private volatile @Nullable Map<Object, Estimate> byAtom;

  /** An estimate that is missing or vacuous is one that a problem affects. */
  Results(
      List<Term> atoms,
      Set<String> observed,
      IntFunction<@Nullable Estimate> estimates,
      List<Problem> problems,
      List<String> warnings,
      List<ComponentPlan> plans) {
    this.plans = plans;
    List<Conclusion> found = new PagedList<>();
    for (int i = 0; i < atoms.size(); i++) {
      Estimate estimate = estimates.apply(i);
      if (estimate != null && estimate.method() != Method.AUTO) {
        found.add(new Conclusion(atoms.get(i).toString(), estimate));
      } else {
        unanswered.add(atoms.get(i).toString());
      }
    }
    this.atoms = atoms;
    this.observed = observed;
    this.conclusions = Collections.unmodifiableList(found);
    this.problems = List.copyOf(problems);
    this.warnings = List.copyOf(warnings);
  }

  /**
   * One conclusion for each queried atom, those with probability 0 included.
   *
   * @throws InputException for the first of the {@link #problems()}, if there are any
   */
  public List<Conclusion> conclusions() {
    if (!problems.isEmpty()) {
      throw new InputException(problems.get(0).place(), problems.get(0).reason());
    }
    return conclusions;
  }

  /**
   * The estimate for one of the conclusions. Write its atom as in a program.
   *
   * @throws InputException for the first of the {@link #problems()}, if there are any
   * @throws IllegalArgumentException if the atom is not among the conclusions
   */
  public Estimate estimate(String atom) {
    List<Conclusion> all = conclusions();
    Map<Object, Estimate> index = byAtom;
    if (index == null) {
      index = new HashMap<>();
      for (int i = 0; i < all.size(); i++) {
        index.put(atoms.get(i), all.get(i).estimate());
        index.put(all.get(i).atom(), all.get(i).estimate());
      }
      byAtom = index;
    }
    Estimate estimate = index.get(index.containsKey(atom) ? atom : read(atom));
    if (estimate == null) {
      String remedy =
          Spelling.nearest(atom, all.stream().map(Conclusion::atom).toList())
              .map(nearest -> "Did you mean " + nearest + "?")
              .orElse("Add query(" + atom + ") to the program.");
      throw new IllegalArgumentException(atom + " is not among the conclusions. " + remedy);
    }
    return estimate;
  }

  private static Term read(String atom) {
    try {
      return Parser.term("atom", atom);
    } catch (InputException e) {
      throw new IllegalArgumentException(atom + " is not an atom: " + e.reason(), e);
    }
  }

  /**
   * The conclusions of the components that have no problem. They take no account of the evidence in
   * the others, so read {@link #problems()} before you rely on them.
   */
  public List<Conclusion> partialConclusions() {
    return conclusions;
  }

  /** The queried atoms that are also evidence, and so are certain. */
  public Set<String> observed() {
    return observed;
  }

  static Set<String> observedIn(Grounding grounding) {
    return IntStream.range(0, grounding.queries().size())
        .filter(i -> !grounding.queried().get(i).observations().isEmpty())
        .mapToObj(i -> grounding.queries().get(i).toString())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The queried atoms that the {@link #problems()} leave without a conclusion. */
  public List<String> unanswered() {
    return Collections.unmodifiableList(unanswered);
  }

  /** Why some queries have no answer, or some evidence could not be used; usually empty. */
  public List<Problem> problems() {
    return problems;
  }

  /** How {@link Program#infer} solved each large group of linked atoms, the largest first. */
  public List<ComponentPlan> plans() {
    return plans;
  }

  /** What is allowed but probably a mistake, each as {@code file:line:column: text}. */
  public List<String> warnings() {
    return warnings;
  }
}
