package io.credence.aproblog.spi.learn;

import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.internal.engine.validate.Contrast;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.learn.CaseReader.Statement;
import io.credence.beta.spi.Quantity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A case with its outcomes set apart from its evidence, in a program of its own.
 *
 * @param numbers the numbers of the cases that are equal to this one
 * @param questions each a lone outcome, or the heads of a choice
 * @param patterns what learning takes from it, outcomes included; none if those are impossible
 */
record HiddenCase(
    List<Integer> numbers,
    List<Observation> evidence,
    List<List<Target>> questions,
    List<CasePattern> patterns) {

  /**
   * An outcome.
   *
   * @param rules those that could derive it, given the evidence
   * @param odds given the evidence and the earlier outcomes, so that the errors of one case are
   *     independent; null if those leave no doubt
   */
  record Target(Statement said, Set<Origin> rules, @Nullable Contrast odds) {}

  /** Compiles the case, whose evidence must be possible. */
  static HiddenCase of(
      List<Integer> numbers,
      List<Observation> evidence,
      List<List<Statement>> outcomes,
      EvidenceCompiler compiler) {
    List<Observation> all = new ArrayList<>(evidence);
    boolean founded = CaseCollector.observe(outcomes, all).isEmpty();
    Map<Atom, List<Observation>> near = new HashMap<>();
    Regions.around(
        all.stream().map(Observation::atom).toList(),
        (region, visited) -> {
          List<Observation> shared = new ArrayList<>();
          region.atoms().forEach(atom -> near.put(atom, shared));
        });
    Map<Atom, Boolean> seen = new HashMap<>();
    for (Observation each : evidence) {
      Objects.requireNonNull(near.get(each.atom())).add(each);
      seen.put(each.atom(), each.value());
    }
    List<List<Target>> questions = new ArrayList<>();
    for (List<Statement> question : outcomes) {
      List<Target> targets = new ArrayList<>();
      for (Statement said : question) {
        Atom atom = said.atom();
        targets.add(
            atom == null
                ? new Target(said, Set.of(), null)
                : target(
                    said, deriving(atom, seen), Objects.requireNonNull(near.get(atom)), compiler));
      }
      questions.add(targets);
    }
    return new HiddenCase(
        numbers,
        evidence,
        questions,
        founded ? compiler.patterns(all).orElse(List.of()) : List.of());
  }

  /** A case that can be predicted, but gives nothing to learning or to the check of rules. */
  static HiddenCase uncompiled(
      List<Integer> numbers, List<Observation> evidence, List<List<Statement>> outcomes) {
    return new HiddenCase(
        numbers,
        evidence,
        outcomes.stream()
            .map(all -> all.stream().map(said -> new Target(said, Set.of(), null)).toList())
            .toList(),
        List.of());
  }

  /** Also adds the outcome to {@code known}, unless it is impossible. */
  private static Target target(
      Statement said, Set<Origin> rules, List<Observation> known, EvidenceCompiler compiler) {
    Optional<List<CasePattern>> whenTrue = compiler.patterns(with(known, said, true));
    Optional<List<CasePattern>> whenFalse = compiler.patterns(with(known, said, false));
    if ((said.value() ? whenTrue : whenFalse).isPresent()) {
      said.observation().forEach(known::add);
    }
    boolean open = whenTrue.isPresent() && whenFalse.isPresent();
    return new Target(
        said, rules, open ? Contrast.of(whenTrue.get(), whenFalse.get(), rules) : null);
  }

  private static List<Observation> with(List<Observation> known, Statement said, boolean value) {
    Statement supposed = new Statement(said.name(), said.head(), said.atom(), value);
    return Stream.concat(known.stream(), supposed.observation()).toList();
  }

  /** It is no rule of the user's. Each of its ratios is checked under its own label's name. */
  private static boolean isScorecard(Rule rule) {
    Unknown unknown = rule.unknown();
    return unknown != null
        && unknown.fault() == null
        && Quantities.kindOf(unknown.label()) == Quantity.Kind.RATIO;
  }

  /** The rules on the way to the atom whose conditions the evidence leaves possible. */
  private static Set<Origin> deriving(Atom target, Map<Atom, Boolean> seen) {
    Set<Origin> rules = new LinkedHashSet<>();
    Set<Atom> reached = new HashSet<>(List.of(target));
    Deque<Atom> pending = new ArrayDeque<>(reached);
    while (!pending.isEmpty()) {
      for (Rule rule : pending.remove().definitions()) {
        if (Arrays.stream(rule.positive()).allMatch(atom -> seen.getOrDefault(atom, true))
            && Arrays.stream(rule.negative()).noneMatch(atom -> seen.getOrDefault(atom, false))) {
          if (!isScorecard(rule)) {
            rules.add(Backtest.plain(rule.origin()));
          }
          Stream.concat(Arrays.stream(rule.positive()), Arrays.stream(rule.negative()))
              .filter(atom -> !seen.containsKey(atom) && reached.add(atom))
              .forEach(pending::add);
        }
      }
    }
    return rules;
  }
}
