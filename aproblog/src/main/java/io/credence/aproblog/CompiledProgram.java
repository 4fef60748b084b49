package io.credence.aproblog;

import io.credence.aproblog.internal.engine.infer.Deadline;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.SemiringQuery;
import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A program's circuits with a value for each label, ready to be evaluated many times. Immutable,
 * and safe for use by several threads.
 */
public final class CompiledProgram {
  /** What stays the same when the labels change. */
  private record Circuits(
      Decomposition components,
      List<Term> atoms,
      Set<String> observed,
      Map<String, Unknown> unknowns,
      Settings settings,
      List<String> warnings) {}

  private final Circuits circuits;
  private final Map<Unknown, Label> changed;

  private CompiledProgram(Circuits circuits, Map<Unknown, Label> changed) {
    this.circuits = circuits;
    this.changed = changed;
  }

  static CompiledProgram of(Grounding grounding, Settings settings) {
    Map<String, Unknown> unknowns = ProgramChanges.unknownsByName(grounding);
    Decomposition components =
        Scenario.of(settings)
            .givenOnly(grounding.program().observations())
            .compile(grounding.queried());
    return new CompiledProgram(
        new Circuits(
            components,
            grounding.queries(),
            Results.observedIn(grounding),
            unknowns,
            settings,
            grounding.warnings()),
        Map.of());
  }

  /**
   * The labels by name, in the order of the program. A name is the clause without its labels, such
   * as {@code burglary} or {@code stress(X) :- person(X)}. A clause that repeats an earlier one has
   * {@code #2} after it, and a label that reads variables has their values, as in <code>{K=4}
   * </code>.
   */
  public Map<String, Label> labels() {
    Map<String, Label> labels = new LinkedHashMap<>();
    circuits.unknowns().forEach((name, unknown) -> labels.put(name, label(unknown)));
    return Collections.unmodifiableMap(labels);
  }

  /**
   * The same circuits with another value for one label.
   *
   * @throws IllegalArgumentException as {@link #withLabels} does
   */
  public CompiledProgram withLabel(String name, Label label) {
    return withLabels(Map.of(name, label));
  }

  /**
   * The same circuits with other values for some labels.
   *
   * @throws IllegalArgumentException if a name is not among the {@link #labels()}, a value is for
   *     another number of heads, or it leaves room for no head where the program's did not
   */
  public CompiledProgram withLabels(Map<String, Label> labels) {
    Map<Unknown, Label> all = new HashMap<>(changed);
    labels.forEach((name, label) -> all.put(unknown(name, label), label));
    return new CompiledProgram(circuits, all);
  }

  private Unknown unknown(String name, Label label) {
    Unknown unknown = ProgramChanges.unknownFor(circuits.unknowns(), name, label);
    if (unknown.label().exhaustive() && !label.exhaustive()) {
      throw new IllegalArgumentException(
          "\"%s\" was compiled so that one head always holds, but the label %s sums to less than 1. Give one that sums to 1, or compile a program that leaves room for no head."
              .formatted(name, label));
    }
    return unknown;
  }

  /** The results under the settings that the program was compiled with. */
  public Results infer() {
    return infer(circuits.settings());
  }

  /**
   * The results under another method, number of samples, seed or time limit. The budget plays no
   * part.
   */
  public Results infer(Settings settings) {
    Marginals answers;
    Deadline deadline = new Deadline(settings.timeLimit().orElse(null), 0, () -> false);
    try (deadline) {
      answers = Marginals.of(circuits.components().relabelled(this::label), settings);
    }
    return new Results(
        circuits.atoms(),
        circuits.observed(),
        answers.estimates()::get,
        answers.problems(),
        circuits.warnings(),
        List.of());
  }

  /**
   * Each queried atom's value in the semiring, in the order of the queries.
   *
   * @throws InputException if the program has a {@link Problem}
   */
  public <T> Map<String, T> evaluate(Semiring<T> semiring) {
    List<T> values = SemiringQuery.of(circuits.components().relabelled(this::label), semiring);
    Map<String, T> byAtom = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      byAtom.put(circuits.atoms().get(i).toString(), values.get(i));
    }
    return Collections.unmodifiableMap(byAtom);
  }

  private Label label(Unknown unknown) {
    return changed.getOrDefault(unknown, unknown.label());
  }
}
